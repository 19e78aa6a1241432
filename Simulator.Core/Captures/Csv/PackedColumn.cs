using System.Buffers;
using System.Globalization;
using System.Numerics;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>A column in which one number holds several lines, the first in its lowest bit.</summary>
/// <param name="Radix">Of a cell that has no prefix such as <c>0x</c>; 0 if every cell has one.</param>
/// <param name="Width">How many lines it holds.</param>
internal sealed record PackedColumn(int Radix, int Width)
{
    private const int MostLines = 64;
    private const int LinesInPod = 8;

    // The most that a number in scientific form gives exactly.
    private const double MostDecimal = 1L << 53;

    private static readonly SearchValues<byte> HexDigits = SearchValues.Create("0123456789ABCDEFabcdef"u8);

    /// <summary>Whether a column with this heading is packed, whatever its cells look like.</summary>
    public static bool IsDeclaredBy(CsvHeading heading) => heading.Radix is not null || heading.Lines is not null;

    /// <summary>Whether a cell is hex or binary digits without a prefix.</summary>
    public static bool IsBare(ReadOnlySpan<byte> cell) =>
        TryReadDigits(cell, 4, out _, out _) || TryReadDigits(cell, 1, out _, out _);

    /// <summary>Null if the column is not packed.</summary>
    /// <param name="survey">What its first rows hold.</param>
    /// <param name="cells">Those rows' cells.</param>
    /// <param name="isAlone">Whether the table has too few columns to give each line of a bus its own.</param>
    public static PackedColumn? Of(ColumnSurvey survey, Func<List<byte[]>> cells, bool isAlone)
    {
        CsvHeading heading = survey.Heading;
        ColumnKind kind = survey.Kind(besideVolts: false);
        if (kind == ColumnKind.Bus && (heading.Radix != 16 || cells().TrueForAll(cell => !IsBare(cell))))
            return new PackedColumn(0, heading.Lines?.Count ?? survey.BusWidth);
        if (!IsDeclaredBy(heading) && !(isAlone && kind == ColumnKind.Analog && !survey.SaysVolts && !survey.HasFractions))
            return null;

        List<byte[]> sample = cells();
        var packed = new PackedColumn(heading.Radix ?? RadixOf(sample), MostLines);
        HashSet<ulong> values = [];
        int unread = 0;
        foreach (byte[] cell in sample)
        {
            if (packed.TryRead(cell, out ulong value))
                values.Add(value);
            else
                unread++;
        }

        // Without a heading to go by, two values are the low and high of one line.
        bool isPacked = IsDeclaredBy(heading) ? 8 * unread < sample.Count : unread == 0 && values.Count != 2;
        if (!isPacked)
            return null;
        int pods = (BitOperations.Log2(values.Max()) / LinesInPod) + 1;
        return packed with { Width = heading.Lines?.Count ?? pods * LinesInPod };
    }

    /// <summary>A cell with a prefix: <c>0x1F</c>, <c>h1F</c>, <c>0b101</c> or <c>b101</c>. Its digits give its width.</summary>
    public static bool TryReadPrefixed(ReadOnlySpan<byte> cell, out ulong value, out int width)
    {
        (int bitsPerDigit, int prefix) = cell switch
        {
            [(byte)'0', (byte)'x' or (byte)'X', _, ..] => (4, 2),
            [(byte)'0', (byte)'b' or (byte)'B', _, ..] => (1, 2),
            [(byte)'h', _, ..] => (4, 1),
            [(byte)'b', _, ..] => (1, 1),
            _ => (0, cell.Length),
        };
        return TryReadDigits(cell[prefix..], bitsPerDigit, out value, out width);
    }

    /// <summary>A cell that is no number may still say that every line is unknown or released.</summary>
    public CsvLevel LevelOf(ReadOnlySpan<byte> cell, int bit)
    {
        if (TryRead(cell, out ulong value) || (cell is [(byte)'1'] && TryReadDecimal(cell, out value)))
            return (value >> bit & 1) != 0 ? CsvLevel.High : CsvLevel.Low;
        return CsvLevels.Of(cell);
    }

    private bool TryRead(ReadOnlySpan<byte> cell, out ulong value)
    {
        // In hex, b1 is a number and not a prefix.
        if (Radix == 16 && TryReadDigits(cell, 4, out value, out _))
            return true;
        if (TryReadPrefixed(cell, out value, out _))
            return true;
        return Radix switch
        {
            2 => TryReadDigits(cell, 1, out value, out _),
            10 => TryReadDecimal(cell, out value),
            _ => false,
        };
    }

    private static bool TryReadDigits(ReadOnlySpan<byte> digits, int bitsPerDigit, out ulong value, out int width)
    {
        value = 0;
        width = 0;
        foreach (byte character in digits)
        {
            if (character == ' ')
                continue;
            int digit = character <= '9' ? character - '0' : (character | 0x20) - 'a' + 10;
            width += bitsPerDigit;
            if (!HexDigits.Contains(character) || digit >> bitsPerDigit != 0 || width > MostLines)
                return false;
            value = value << bitsPerDigit | (uint)digit;
        }

        return width > 0;
    }

    // An oscilloscope writes 7 as 7.000000E+00.
    private static bool TryReadDecimal(ReadOnlySpan<byte> cell, out ulong value)
    {
        if (ulong.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out value))
            return true;
        bool isWhole = CsvNumber.TryParse(cell, CsvNumber.MarkIn(cell), out CsvNumber number) && number.UnitStart == cell.Length
            && number.Value is >= 0 and <= MostDecimal && double.IsInteger(number.Value);
        value = isWhole ? (ulong)number.Value : 0;
        return isWhole;
    }

    // Nobody pads decimal with zeros, and only binary is long without a digit over 1.
    private static int RadixOf(List<byte[]> cells)
    {
        const int FewestBinaryDigits = 3;
        if (cells.TrueForAll(cell => cell.Length >= FewestBinaryDigits && cell.Length == cells[0].Length
            && !cell.AsSpan().ContainsAnyExcept("01 "u8)))
        {
            return 2;
        }

        bool isHex = cells.TrueForAll(cell => IsBare(cell))
            && cells.Exists(cell => cell is [(byte)'0', _, ..] || cell.AsSpan().ContainsAnyExceptInRange((byte)'0', (byte)'9'));
        return isHex ? 16 : 10;
    }
}
