using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>
/// Reads rows that differ from a known one only in their digits. Whatever the separator, quoting, unit or line end, such a row has
/// its time and levels in the same places, so it is checked and gathered 16 bytes at a time. A time cell alone has a shape too.
/// </summary>
internal sealed unsafe class RowShape(CsvClock clock)
{
    public const int LongestRow = 256;

    private const int Lanes = 16;

    private readonly long lastTick = clock.LastTick;

    // For each 16 bytes of a row.
    private Pattern[] patterns = [];
    private Vector128<byte> digitPlaces;

    // The time is origin + digits x multiplier / divisor, from the digits among the 16 bytes that end at digitsEnd.
    // The multiplier is 0 when rows are counted instead.
    private long origin, multiplier, divisor;
    private int digitsEnd;

    // 0 while there is no shape.
    private int length;

    public static bool CanHold(CsvLine line) =>
        TextVectors.CanGather && line.Source.Kind is ColumnKind.Logic or ColumnKind.Undriven && line.Bit < Lanes;

    /// <summary>Takes the shape of a row, with its line end, that has just been read.</summary>
    public void Learn(ReadOnlySpan<byte> row, CsvCells cells, CsvLine[] lines, CsvTime time)
    {
        Start(row);
        foreach ((_, CsvSource source, int bit) in lines)
        {
            if (cells[source.Column] is not [(byte)'0' or (byte)'1'])
                return;
            int at = cells.StartOf(source.Column);
            Allow(at, (byte)'0', 1);
            ref Pattern pattern = ref patterns[at / Lanes];
            pattern.LevelPlaces = pattern.LevelPlaces.WithElement(bit, (byte)(at % Lanes));
        }

        if (clock.Column < 0 || TryLearnTime(row, cells.StartOf(clock.Column), cells[clock.Column].Length, time))
            length = row.Length;
    }

    /// <summary>Takes the shape of a time cell that has just been read.</summary>
    public void LearnTime(ReadOnlySpan<byte> padded, int cellStart, int cellLength, CsvTime time)
    {
        Start(padded);
        if (TextVectors.CanGather && TryLearnTime(padded, cellStart, cellLength, time))
            length = padded.Length;
    }

    /// <summary>
    /// Reads cells from a row on, while they have this shape and each is later than the last. Returns the row after them.
    /// </summary>
    public int TakeTimes(CellColumn cells, int row, Span<long> times, long before)
    {
        if (length is 0 or > 2 * Lanes)
            return row;
        Pattern first = patterns[0];
        Pattern second = patterns[1];
        for (; row < times.Length && cells.LengthOf(row) == length; row++)
        {
            byte* cell = cells.StartOf(row);
            Vector128<byte> excess = first.Excess(Vector128.Load(cell)) | second.Excess(Vector128.Load(cell + Lanes));
            long time = origin + Scale(DigitsIn(Vector128.Load(cell + digitsEnd - Lanes), digitPlaces), multiplier, divisor);
            if (excess != Vector128<byte>.Zero || time <= before || time > lastTick)
                break;
            times[row] = time;
            before = time;
        }

        return row;
    }

    /// <summary>Adds the rows of this shape that the text starts with, and returns how many.</summary>
    public int Take(ReadOnlySpan<byte> text, ParsedRows rows)
    {
        if (length == 0)
            return 0;
        Span<PinChange> room = rows.Room;
        fixed (byte* start = text)
        fixed (PinChange* first = room)
        {
            int count = (int)(Take(start, rows, first, first + Math.Min(room.Length, text.Length / length)) - first);
            rows.Count += count;
            return count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long DigitsIn(Vector128<byte> bytes, Vector128<byte> places) =>
        TextVectors.ValueOf(TextVectors.Gather(bytes & Vector128.Create((byte)0x0F), places));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Scale(long digits, long multiplier, long divisor) =>
        (divisor > 1 ? (long)(((ulong)digits + ((ulong)divisor / 2)) / (ulong)divisor) : digits) * multiplier;

    // On its own, so that its variables get the registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private PinChange* Take(byte* row, ParsedRows rows, PinChange* next, PinChange* end)
    {
        long now = rows.Time;
        ulong levels = rows.Levels;
        nint rowLength = length;
        nint digitsAt = digitsEnd - Lanes;
        Pattern first = patterns[0];
        Pattern second = patterns[1];
        Vector128<byte> places = digitPlaces;
        for (; next < end; row += rowLength)
        {
            Vector128<byte> head = Vector128.Load(row);
            Vector128<byte> tail = Vector128.Load(row + Lanes);
            Vector128<byte> excess = first.Excess(head) | second.Excess(tail);
            Vector128<byte> gathered = first.Levels(head) | second.Levels(tail);
            for (nint at = 2 * Lanes; at < rowLength; at += Lanes)
            {
                excess |= patterns[at / Lanes].Excess(Vector128.Load(row + at));
                gathered |= patterns[at / Lanes].Levels(Vector128.Load(row + at));
            }

            long time = multiplier == 0 ? now + 1 : origin + Scale(DigitsIn(Vector128.Load(row + digitsAt), places), multiplier, divisor);
            if (excess != Vector128<byte>.Zero || time <= now || time > lastTick)
                break;
            *next++ = new PinChange(new SimTime(now), levels);
            now = time;

            // The lowest bit of a digit is its level.
            levels = (gathered.AsUInt16() << 7).AsByte().ExtractMostSignificantBits();
        }

        rows.Time = now;
        rows.Levels = levels;
        return next;
    }

    // Any digit may be any other, and all else must stay as it is.
    private void Start(ReadOnlySpan<byte> row)
    {
        length = 0;
        if (patterns.Length < (row.Length / Lanes) + 2)
            patterns = new Pattern[(row.Length / Lanes) + 2];
        Array.Fill(patterns, new Pattern { Leeway = Vector128<byte>.AllBitsSet, LevelPlaces = Vector128.Create(TextVectors.Nothing) });
        for (int at = 0; at < row.Length; at++)
        {
            bool isDigit = char.IsAsciiDigit((char)row[at]);
            Allow(at, isDigit ? (byte)'0' : row[at], isDigit ? 9 : 0);
        }
    }

    private void Allow(int at, byte least, int leeway)
    {
        ref Pattern pattern = ref patterns[at / Lanes];
        Unsafe.Add(ref Unsafe.As<Vector128<byte>, byte>(ref pattern.Least), at % Lanes) = least;
        Unsafe.Add(ref Unsafe.As<Vector128<byte>, byte>(ref pattern.Leeway), at % Lanes) = (byte)leeway;
    }

    // The last digits are free to change; the rest of the cell, such as a date or an exponent, must stay as it is.
    private bool TryLearnTime(ReadOnlySpan<byte> row, int cellStart, int cellLength, CsvTime time)
    {
        // Zero does not show how many digits its writer keeps.
        if (time.LastPlace is < -6 or > 12 || time.Ticks == 0)
            return false;
        for (int at = cellStart; at < cellStart + cellLength; at++)
            Allow(at, row[at], 0);
        digitsEnd = cellStart + time.Digits.End.Value;

        Span<byte> places = stackalloc byte[Lanes];
        places.Fill(TextVectors.Nothing);
        int free = 0, earliest = Math.Max(cellStart + time.Digits.Start.Value, digitsEnd - Lanes);
        for (int at = digitsEnd - 1; at >= earliest && free + time.LastPlace < 18; at--)
        {
            if (!char.IsAsciiDigit((char)row[at]))
                continue;
            Allow(at, (byte)'0', 9);
            places[Lanes - ++free] = (byte)(at - digitsEnd + Lanes);
        }

        digitPlaces = Vector128.Create<byte>(places);
        multiplier = CsvNumber.TenTo(Math.Max(time.LastPlace, 0)) * (time.IsNegative ? -1 : 1);
        divisor = CsvNumber.TenTo(Math.Max(-time.LastPlace, 0));
        row[Math.Max(digitsEnd - Lanes, 0)..digitsEnd].CopyTo(places[Math.Max(Lanes - digitsEnd, 0)..]);
        origin = time.Ticks - Scale(DigitsIn(Vector128.Create<byte>(places), digitPlaces), multiplier, divisor);
        return free + time.LastPlace > 0;
    }

    private struct Pattern
    {
        /// <summary>For each byte, the least that it may be.</summary>
        public Vector128<byte> Least;

        /// <summary>By how much it may exceed that.</summary>
        public Vector128<byte> Leeway;

        /// <summary>For each line, which byte holds its level.</summary>
        public Vector128<byte> LevelPlaces;

        /// <summary>Zero where a byte fits.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vector128<byte> Excess(Vector128<byte> bytes) => Vector128.SubtractSaturate(bytes - Least, Leeway);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vector128<byte> Levels(Vector128<byte> bytes) => TextVectors.Gather(bytes, LevelPlaces);
    }
}
