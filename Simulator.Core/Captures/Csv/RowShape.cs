using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>
/// Reads rows that differ from a known one only in their digits. Whatever the separator, quoting, unit or line end, such a row has
/// its time and levels in the same places, so it is checked and gathered 16 bytes at a time.
/// </summary>
internal sealed unsafe class RowShape(CsvClock clock, (int Column, int Bit)[] selected)
{
    public const int MostLines = Lanes, LongestRow = 256;

    private const int Lanes = 16;

    private readonly byte[] shape = new byte[3 * LongestRow];
    private Vector128<byte> digitPlaces;

    // The time is origin + digits x multiplier / divisor, from the digits among the 16 bytes that end at digitsEnd.
    // The multiplier is 0 when rows are counted instead.
    private long origin, multiplier, divisor;
    private int digitsEnd, length;

    /// <summary>Kept for the reader, which judges by it whether the file's last row was cut.</summary>
    public int LastCellLength { get; private set; }

    // For each byte of a row: the least it may be, and by how much it may exceed that. For each 16: where their levels go.
    private Span<byte> Least => shape.AsSpan(0, LongestRow);

    private Span<byte> Leeway => shape.AsSpan(LongestRow, LongestRow);

    private Span<byte> LevelPlaces => shape.AsSpan(2 * LongestRow, LongestRow);

    public void Learn(ReadOnlySpan<byte> row, CsvCells cells, CsvTime time, int lastCellLength)
    {
        (length, LastCellLength) = (0, lastCellLength);
        row.CopyTo(Least);
        Leeway.Fill(byte.MaxValue);
        LevelPlaces.Fill(TextVectors.Nothing);
        for (int i = 0; i < row.Length; i++)
            Allow(i, char.IsAsciiDigit((char)row[i]) ? 9 : 0);
        foreach ((int column, int bit) in selected)
        {
            if (cells[column] is not [(byte)'0' or (byte)'1'])
                return;
            int at = cells.StartOf(column);
            Allow(at, 1);
            LevelPlaces[at / Lanes * Lanes + bit] = (byte)(at % Lanes);
        }

        if (clock.Column < 0 || LearnTime(row, cells.StartOf(clock.Column), cells[clock.Column].Length, time))
            length = row.Length;
    }

    /// <summary>Returns how many changes it wrote.</summary>
    public int Run(TextWindow text, PendingChange pending, Span<PinChange> block)
    {
        if (length == 0 || text.Unread.Length < length)
            return 0;
        fixed (byte* start = text.Unread, shapeStart = shape)
        fixed (PinChange* first = block)
        {
            PinChange* next = first;
            byte* end = Run(start, start + text.Unread.Length - length, shapeStart, pending, ref next, first + block.Length);
            text.Advance((int)(end - start));
            return (int)(next - first);
        }
    }

    // On its own, so that its variables get the registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private byte* Run(byte* row, byte* last, byte* shapeOf, PendingChange pending, ref PinChange* written, PinChange* full)
    {
        PinChange* next = written;
        long now = pending.Time, lastTick = clock.LastTick;
        ulong handed = pending.Handed, levels = pending.Levels;
        nint rowLength = length, digitsAt = digitsEnd - Lanes;
        for (; row <= last && next < full; row += rowLength)
        {
            Vector128<byte> excess = default, gathered = default;
            Match(row, shapeOf, ref excess, ref gathered);
            Match(row + Lanes, shapeOf + Lanes, ref excess, ref gathered);
            for (nint i = 2 * Lanes; i < rowLength; i += Lanes)
                Match(row + i, shapeOf + i, ref excess, ref gathered);
            long time = multiplier == 0 ? now + 1 : origin + ValueOfDigits(Vector128.Load(row + digitsAt));
            if (excess != Vector128<byte>.Zero || time <= now || time > lastTick)
                break;

            // Written whether or not it is kept, since other columns make that hard to predict.
            *next = new PinChange(new SimTime(now), levels);
            next += levels != handed ? 1 : 0;
            (now, handed, levels) = (time, levels, (gathered.AsUInt16() << 7).AsByte().ExtractMostSignificantBits());
        }

        (pending.Time, pending.Levels, pending.Handed) = (now, levels, handed);
        written = next;
        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Match(byte* bytes, byte* shape, ref Vector128<byte> excess, ref Vector128<byte> gathered)
    {
        Vector128<byte> above = Vector128.Load(bytes) - Vector128.Load(shape);
        excess |= Vector128.SubtractSaturate(above, Vector128.Load(shape + LongestRow));
        gathered |= TextVectors.Gather(above, Vector128.Load(shape + 2 * LongestRow));
    }

    private void Allow(int at, int above)
    {
        Least[at] = above > 0 ? (byte)'0' : Least[at];
        Leeway[at] = (byte)above;
    }

    // The last digits are free to change; the rest of the cell, such as a date or an exponent, must stay as it is.
    private bool LearnTime(ReadOnlySpan<byte> row, int cellStart, int cellLength, CsvTime time)
    {
        if (time.LastPlace is < -6 or > 12)
            return false;
        row.Slice(cellStart, cellLength).CopyTo(Least[cellStart..]);
        Leeway.Slice(cellStart, cellLength).Clear();
        digitsEnd = cellStart + time.Digits.End.Value;

        Span<byte> places = stackalloc byte[Lanes];
        places.Fill(TextVectors.Nothing);
        int free = 0, earliest = Math.Max(cellStart + time.Digits.Start.Value, digitsEnd - Lanes);
        for (int at = digitsEnd - 1; at >= earliest && free + time.LastPlace < 18; at--)
        {
            if (!char.IsAsciiDigit((char)row[at]))
                continue;
            Allow(at, 9);
            places[Lanes - ++free] = (byte)(at - digitsEnd + Lanes);
        }

        digitPlaces = Vector128.Create<byte>(places);
        multiplier = CsvNumber.TenTo(Math.Max(time.LastPlace, 0)) * (time.IsNegative ? -1 : 1);
        divisor = CsvNumber.TenTo(Math.Max(-time.LastPlace, 0));
        row[Math.Max(digitsEnd - Lanes, 0)..digitsEnd].CopyTo(places[Math.Max(Lanes - digitsEnd, 0)..]);
        origin = time.Ticks - ValueOfDigits(Vector128.Create<byte>(places));
        return free + time.LastPlace > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long ValueOfDigits(Vector128<byte> bytes)
    {
        long value = TextVectors.ValueOf(TextVectors.Gather(bytes & Vector128.Create((byte)0x0F), digitPlaces));
        return (divisor == 1 ? value : (value + divisor / 2) / divisor) * multiplier;
    }
}
