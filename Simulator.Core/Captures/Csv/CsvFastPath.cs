using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>
/// Takes rows that differ from the last one <see cref="CsvReader"/> read only in their digits. Whatever the separator, quoting, unit or
/// line end, such a row has its time and levels in the same places, so it is checked and gathered 16 bytes at a time.
/// </summary>
internal sealed unsafe class CsvFastPath(CsvClock clock, (int Column, int Bit)[] selected)
{
    public const int MostLines = Lanes;

    private const int Lanes = 16, LongestRow = 256;

    // Makes a shuffle write zero on every processor.
    private const byte Nothing = 0x80;

    // For each byte of a row: the least it may be, and by how much it may exceed that. For each 16: where their levels go.
    private readonly byte[] least = new byte[LongestRow], leeway = new byte[LongestRow], levelPlaces = new byte[LongestRow];
    private Vector128<byte> digitPlaces;

    // The time is origin + digits x multiplier / divisor, from the digits among the 16 bytes that end at digitsEnd.
    private long origin, multiplier, divisor;
    private int digitsEnd, length, rowsToSitOut;

    /// <summary>Takes the shape of a row, with its line end, that has just been read.</summary>
    public void Learn(ReadOnlySpan<byte> row, CsvCells cells, CsvTime time)
    {
        length = 0;
        if (rowsToSitOut-- > 0 || row.Length > LongestRow)
            return;
        rowsToSitOut = 0;
        row.CopyTo(least);
        leeway.AsSpan().Fill(byte.MaxValue);
        levelPlaces.AsSpan().Fill(Nothing);
        for (int i = 0; i < row.Length; i++)
            Allow(i, char.IsAsciiDigit((char)row[i]) ? 9 : 0);
        foreach ((int column, int bit) in selected)
        {
            if (cells[column] is not [(byte)'0' or (byte)'1'])
                return;
            int at = cells.StartOf(column);
            Allow(at, 1);
            levelPlaces[at / Lanes * Lanes + bit] = (byte)(at % Lanes);
        }

        if (clock.Column < 0 || LearnTime(row, cells.StartOf(clock.Column), cells[clock.Column].Length, time))
            length = row.Length;
    }

    /// <summary>Returns how many changes it wrote.</summary>
    public int Run(TextWindow text, PendingChange pending, Span<PinChange> block)
    {
        if (length == 0 || text.Unread.Length < length)
            return 0;
        fixed (byte* start = text.Unread, leastOf = least, leewayOf = leeway, placesOf = levelPlaces)
        fixed (PinChange* first = block)
        {
            nint rowLength = length;
            byte* row = start, stop = start + text.Unread.Length - rowLength;
            PinChange* next = first, full = first + block.Length;
            long now = pending.Time, lastTick = clock.LastTick;
            ulong levels = pending.Levels, handed = pending.Handed;
            bool countsRows = clock.Column < 0;
            for (; row <= stop && next < full; row += rowLength)
            {
                Vector128<byte> excess = default, gathered = default;
                for (nint i = 0; i < rowLength; i += Lanes)
                {
                    Vector128<byte> above = Vector128.Load(row + i) - Vector128.Load(leastOf + i);
                    excess |= Vector128.SubtractSaturate(above, Vector128.Load(leewayOf + i));
                    gathered |= Vector128.ShuffleNative(above, Vector128.Load(placesOf + i));
                }

                long time = countsRows ? now + 1 : origin + ValueOfDigits(Vector128.Load(row + digitsEnd - Lanes));
                if (excess != Vector128<byte>.Zero || time <= now || time > lastTick)
                    break;
                if (levels != handed)
                    *next++ = new PinChange(new SimTime(now), handed = levels);
                now = time;
                levels = (gathered.AsUInt16() << 7).AsByte().ExtractMostSignificantBits();
            }

            // Learning costs about as much as reading a row, so where rows keep changing shape it is tried less often.
            if (row == start && next < full)
                (rowsToSitOut, length) = (8, 0);
            (pending.Time, pending.Levels, pending.Handed) = (now, levels, handed);
            text.Advance((int)(row - start));
            return (int)(next - first);
        }
    }

    private void Allow(int at, int above)
    {
        least[at] = above > 0 ? (byte)'0' : least[at];
        leeway[at] = (byte)above;
    }

    // The last digits are free to change; the rest of the cell, such as a date or an exponent, must stay as it is.
    private bool LearnTime(ReadOnlySpan<byte> row, int cellStart, int cellLength, CsvTime time)
    {
        if (time.LastPlace is < -6 or > 12)
            return false;
        row.Slice(cellStart, cellLength).CopyTo(least.AsSpan(cellStart));
        leeway.AsSpan(cellStart, cellLength).Clear();
        digitsEnd = cellStart + time.Digits.End.Value;

        Span<byte> places = stackalloc byte[Lanes];
        places.Fill(Nothing);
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

    // Pairs of digits, then fours, then eights.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long ValueOfDigits(Vector128<byte> bytes)
    {
        Vector128<byte> digits = Vector128.ShuffleNative(bytes & Vector128.Create((byte)0x0F), digitPlaces);
        Vector128<ushort> pairs = (digits.AsUInt16() * (10 << 8 | 1)) >>> 8;
        Vector128<ulong> fours = ((pairs.AsUInt32() * (100 << 16 | 1)) >>> 16).AsUInt64();
        const ulong Join = 10_000UL << 32 | 1;
        long value = (long)(((fours[0] * Join) >> 32) * 100_000_000 + ((fours[1] * Join) >> 32));
        return (divisor == 1 ? value : (value + divisor / 2) / divisor) * multiplier;
    }
}
