using System.Collections.Immutable;
using System.Runtime.CompilerServices;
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

    public readonly double Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Sign * (exponent is <= 0 and >= -18 ? (double)digits / TenTo(-exponent) : digits * Math.Pow(10, exponent));
    }

    public readonly bool IsZero => digits == 0;

    private readonly int Sign => 1 - (2 * (IsNegative ? 1 : 0));

    /// <summary>For 0 to 18.</summary>
    public static long TenTo(int power) => (long)PowersOfTen[power];

    /// <summary>Reads the number that a cell starts with.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="mark">The decimal mark. The other of point and comma may group thousands.</param>
    /// <param name="number">The result.</param>
    public static bool TryParse(ReadOnlySpan<byte> cell, byte mark, out CsvNumber number)
    {
        number = default;
        if (cell.IsEmpty)
            return false;

        // Noise about zero makes the sign unpredictable, so it is passed over without a branch.
        number.IsNegative = cell[0] == '-';
        int at = (cell[0] == '-' ? 1 : 0) + (cell[0] == '+' ? 1 : 0);
        for (int grouping = 0; ; at++)
        {
            int run = number.AppendDigits(cell, at);
            at += run;
            if (at == cell.Length)
                break;
            if (cell[at] == mark && !number.HasMark)
                (number.HasMark, grouping) = (true, 0);
            else if (cell[at] < '0' && IsGrouping(cell, at, run, number.HasMark, mark) && (grouping == 0 || grouping == cell[at]))
                grouping = cell[at];
            else
                break;
        }

        number.UnitStart = at == cell.Length ? at : number.ReadExponent(cell, at);
        while (number.UnitStart < cell.Length && cell[number.UnitStart] == ' ')
            number.UnitStart++;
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
        scaled = (long)(power >= 0 ? digits * unit : (digits + unit / 2) / unit) * Sign;
        return true;
    }

    private static bool IsDigit(ReadOnlySpan<byte> cell, int at) => at < cell.Length && char.IsAsciiDigit((char)cell[at]);

    // Groups are of three digits, counted from the decimal mark.
    private static bool IsGrouping(ReadOnlySpan<byte> cell, int at, int digitsBefore, bool inFraction, byte mark) => inFraction
        ? cell[at] == ' ' && digitsBefore == 3 && IsDigit(cell, at + 1)
        : cell[at] is (byte)' ' or (byte)'\'' or (byte)'.' or (byte)',' && cell[at] != mark && digitsBefore is >= 1 and <= 3
            && IsDigit(cell, at + 1) && IsDigit(cell, at + 2) && IsDigit(cell, at + 3) && !IsDigit(cell, at + 4);

    // Returns how many there were.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AppendDigits(ReadOnlySpan<byte> cell, int start)
    {
        ulong value = digits;
        int at = start;
        for (; (uint)at < (uint)cell.Length && cell[at] - (uint)'0' is <= 9 and uint digit; at++)
        {
            if (value < 1_000_000_000_000_000_000)
                value = (value * 10) + digit;
            else
                exponent++;
        }

        int count = at - start;
        digits = value;
        DigitCount += count;
        if (count > 0)
            DigitsEnd = at;
        if (HasMark)
        {
            exponent -= count;
            LastPlace -= count;
        }

        return count;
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
