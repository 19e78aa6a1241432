using System.Collections.Immutable;
using System.Text;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>A decimal number exactly as a cell writes it, such as <c>-1.5E-06</c>, <c>1.234,5</c> or <c>4.860 530 ms</c>.</summary>
internal struct CsvNumber
{
    private static readonly ImmutableArray<ulong> PowersOfTen =
    [
        1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000, 100_000_000_000,
        1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000, 10_000_000_000_000_000,
        100_000_000_000_000_000, 1_000_000_000_000_000_000, 10_000_000_000_000_000_000,
    ];

    // The value is digits x 10^exponent; digits past the nineteenth are dropped.
    private ulong digits;
    private int exponent;

    public bool IsNegative { get; private set; }

    public bool IsScientific { get; private set; }

    public bool HasMark { get; private set; }

    /// <summary>How many digits are printed before any exponent.</summary>
    public int DigitCount { get; private set; }

    /// <summary>Where those digits end in the cell.</summary>
    public int DigitsEnd { get; private set; }

    /// <summary>The power of ten of the last of them.</summary>
    public int LastPlace { get; private set; }

    /// <summary>Where the unit, or whatever else follows the number, starts in the cell.</summary>
    public int UnitStart { get; private set; }

    public readonly double Value =>
        (IsNegative ? -1 : 1) * (exponent is <= 0 and >= -18 ? (double)digits / TenTo(-exponent) : digits * Math.Pow(10, exponent));

    public readonly bool IsZero => digits == 0;

    /// <summary>For 0 to 18.</summary>
    public static long TenTo(int power) => (long)PowersOfTen[power];

    /// <summary>Reads the number that a cell starts with.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="mark">The decimal mark. The other of point and comma may group thousands.</param>
    /// <param name="number">The result.</param>
    public static bool TryParse(ReadOnlySpan<byte> cell, byte mark, out CsvNumber number)
    {
        number = new CsvNumber { IsNegative = cell is [(byte)'-', ..] };
        int at = cell is [(byte)'-' or (byte)'+', ..] ? 1 : 0;
        for (int run = 0, grouping = 0; at < cell.Length; at++)
        {
            if (IsDigit(cell, at))
            {
                number.Append(cell[at] - '0');
                number.DigitsEnd = at + 1;
                run++;
                continue;
            }

            if (cell[at] == mark && !number.HasMark)
                (number.HasMark, grouping) = (true, 0);
            else if (IsGrouping(cell, at, run, number.HasMark, mark) && (grouping == 0 || grouping == cell[at]))
                grouping = cell[at];
            else
                break;
            run = 0;
        }

        at = number.ReadExponent(cell, at);
        number.UnitStart = cell.Length - cell[at..].TrimStart((byte)' ').Length;
        return number.DigitCount > 0;
    }

    /// <summary>Reads a cell that is a number with no unit, or with a unit of time or of voltage.</summary>
    public static bool TryParseQuantity(ReadOnlySpan<byte> cell, byte mark, out CsvNumber number) =>
        TryParse(cell, mark, out number) && cell[number.UnitStart..] is var unit
        && (unit.IsEmpty || TimeUnit.PowerOf(unit) is not null || VoltsPer(unit) is not null);

    /// <summary>The decimal mark of a number too small to have thousands.</summary>
    public static byte MarkIn(ReadOnlySpan<byte> cell) => (byte)(cell.Contains((byte)',') ? ',' : '.');

    public static double? VoltsPer(ReadOnlySpan<byte> unit) =>
        Ascii.EqualsIgnoreCase(unit, "v"u8) ? 1 : Ascii.EqualsIgnoreCase(unit, "mv"u8) ? 1e-3 : null;

    /// <summary>The value times a power of ten, rounded half away from zero; false if that is too large.</summary>
    public readonly bool TryScale(int power, out long scaled)
    {
        power += exponent;
        scaled = 0;
        if (digits == 0 || power < -19)
            return true;
        if (power > 18 || (power >= 0 && digits > long.MaxValue / PowersOfTen[power]))
            return false;
        ulong unit = PowersOfTen[Math.Abs(power)];
        scaled = (long)(power >= 0 ? digits * unit : (digits + unit / 2) / unit) * (IsNegative ? -1 : 1);
        return true;
    }

    private static bool IsDigit(ReadOnlySpan<byte> cell, int at) => at < cell.Length && char.IsAsciiDigit((char)cell[at]);

    // Groups are of three digits, counted from the decimal mark.
    private static bool IsGrouping(ReadOnlySpan<byte> cell, int at, int digitsBefore, bool inFraction, byte mark) => inFraction
        ? cell[at] == ' ' && digitsBefore == 3 && IsDigit(cell, at + 1)
        : cell[at] is (byte)' ' or (byte)'\'' or (byte)'.' or (byte)',' && cell[at] != mark && digitsBefore is >= 1 and <= 3
            && IsDigit(cell, at + 1) && IsDigit(cell, at + 2) && IsDigit(cell, at + 3) && !IsDigit(cell, at + 4);

    private void Append(int digit)
    {
        if (digits < 1_000_000_000_000_000_000)
            digits = digits * 10 + (uint)digit;
        else
            exponent++;
        DigitCount++;
        if (HasMark)
            (exponent, LastPlace) = (exponent - 1, LastPlace - 1);
    }

    private int ReadExponent(ReadOnlySpan<byte> cell, int at)
    {
        if (cell[at..] is not [(byte)'e' or (byte)'E', byte sign, ..])
            return at;
        int end = at + (sign is (byte)'-' or (byte)'+' ? 2 : 1), power = 0;
        if (!IsDigit(cell, end))
            return at;
        for (; IsDigit(cell, end); end++)
            power = Math.Min(power * 10 + cell[end] - '0', 9999);
        power = sign == '-' ? -power : power;
        (exponent, LastPlace, IsScientific) = (exponent + power, LastPlace + power, true);
        return end;
    }
}
