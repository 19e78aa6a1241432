using Htm16xx.Sim.Captures.Analog;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>
/// Reads rows whose cells vary in length, such as an oscilloscope's, a batch at a time and column by column. Times are read by their
/// shape, and levels and volts from a <see cref="ColumnMemory"/>. Any column may cut the batch short.
/// </summary>
internal sealed unsafe class BareRows(CsvLayout layout)
{
    private readonly CellGrid grid = new(layout.Table.Separator);
    private readonly ShapeShelf timeShapes = new(layout.Clock);
    private readonly long[] times = new long[CellGrid.BatchBytes];
    private readonly ulong[] levels = new ulong[CellGrid.BatchBytes];
    private readonly ColumnMemory[] memories =
        [.. layout.Values.Lines.GroupBy(line => line.Source.Column).Select(lines => new ColumnMemory(layout, [.. lines]))];

    private int lastTaken;

    public static bool CanRead(CsvLayout layout) => !layout.Table.JoinsCells && layout.Values.Lines.Length > 0;

    /// <summary>Adds rows that the text starts with, and returns how many bytes they are.</summary>
    /// <param name="text">Starts with a row.</param>
    /// <param name="firstLength">Of that row.</param>
    /// <param name="rows">All the selected lines that are not analog have been driven.</param>
    /// <param name="volts">Those of the rows.</param>
    /// <param name="lastRow">Where the last of them starts.</param>
    public int Take(ReadOnlySpan<byte> text, int firstLength, ParsedRows rows, VoltRows volts, out int lastRow)
    {
        // What follows a row that ends a batch is split for nothing, so batches grow only while they succeed.
        int batchBytes = Math.Min(text.Length, Math.Max(firstLength, 2 * lastTaken));
        lastTaken = TakeBatch(text[..batchBytes], rows, volts, out lastRow);
        return lastTaken;
    }

    private int TakeBatch(ReadOnlySpan<byte> text, ParsedRows rows, VoltRows volts, out int lastRow)
    {
        lastRow = 0;
        fixed (byte* start = text)
        {
            int count = Math.Min(grid.Split(start, text.Length), rows.Capacity - rows.Count);
            if (count == 0 || grid.Columns < layout.Needed)
                return 0;
            count = CountUntilRemark(grid.CountEmptyFrom(layout.Table.Headings.Length, count));
            count = layout.Clock.Column < 0 ? NumberRows(count, rows.Time) : ReadTimes(grid.Column(layout.Clock.Column), count, rows.Time);
            levels.AsSpan(0, count).Clear();
            foreach (ColumnMemory memory in memories)
                count = memory.Read(grid.Column(memory.Column), levels.AsSpan(0, count), volts, rows.Count);
            if (count == 0)
                return 0;
            rows.Append(times.AsSpan(0, count), levels);
            lastRow = grid.StartOf(count - 1);
            return grid.StartOf(count);
        }
    }

    private int CountUntilRemark(int count)
    {
        CellColumn first = grid.Column(0);
        int row = 0;
        while (row < count && (TextLine.StartsNumber(*first.StartOf(row)) || !TextLine.IsRemark(grid.Row(row))))
            row++;
        return row;
    }

    private int NumberRows(int count, long before)
    {
        for (int row = 0; row < count; row++)
            times[row] = before + 1 + row;
        return count;
    }

    private int ReadTimes(CellColumn column, int count, long before)
    {
        for (int row = 0; row < count;)
        {
            var cell = new ReadOnlySpan<byte>(column.StartOf(row), column.LengthOf(row));
            int end = timeShapes.OfLength(cell.Length)?.TakeTimes(column, row, times.AsSpan(0, count), before) ?? row;
            if (end > row)
                timeShapes.Misses = 0;
            else if (!TryTime(cell, out times[end++]) || times[row] <= before)
                return row;
            row = end;
            before = times[row - 1];
        }

        return count;
    }

    private bool TryTime(ReadOnlySpan<byte> padded, out long ticks)
    {
        ReadOnlySpan<byte> cell = padded.Trim((byte)' ');
        bool isOrdinary = layout.TryOrdinaryTime(cell, out CsvTime time);
        ticks = time.Ticks;
        if (isOrdinary)
            timeShapes.AfterMiss(padded.Length)?.LearnTime(padded, padded.IndexOfAnyExcept((byte)' '), cell.Length, time);
        return isOrdinary;
    }
}
