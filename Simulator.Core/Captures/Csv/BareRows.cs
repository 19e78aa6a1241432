using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>
/// Reads rows of ASCII with no quotes, such as an oscilloscope's, where they lie. Their cells may have any length: times are read by
/// their shape, and levels and volts from a <see cref="ColumnMemory"/>.
/// </summary>
internal sealed unsafe class BareRows
{
    private readonly CsvLayout layout;
    private readonly ShapeShelf timeShapes;

    // Null for a column that is not selected.
    private readonly ColumnMemory?[] memories;

    public BareRows(CsvLayout layout)
    {
        this.layout = layout;
        timeShapes = new ShapeShelf(layout.Clock);
        memories = new ColumnMemory?[layout.Table.Headings.Length];
        foreach (IGrouping<int, CsvLine> column in layout.Values.Lines.GroupBy(line => line.Source.Column))
            memories[column.Key] = new ColumnMemory(layout, [.. column]);
    }

    public static bool CanRead(CsvLayout layout) => !layout.Table.JoinsCells && layout.Values.Lines.Length > 0
        && layout.Values.Lines.Where(line => line.Source.Kind == ColumnKind.Analog).CountBy(line => line.Source.Column)
            .All(column => column.Value == 1);

    /// <summary>Adds the rows that the text starts with, and returns how many bytes they are.</summary>
    /// <param name="text">Ends with a line end.</param>
    /// <param name="rows">All the selected lines that are not analog have been driven.</param>
    /// <param name="volts">Room for those of the rows to come.</param>
    /// <param name="lastRow">Where the last of them starts.</param>
    public int Take(ReadOnlySpan<byte> text, ParsedRows rows, Span<float> volts, out int lastRow)
    {
        int width = layout.Values.Width;
        int taken = 0;
        lastRow = 0;
        fixed (byte* start = text)
        {
            for (; taken < text.Length && !rows.IsFull; volts = volts[width..])
            {
                int length = TakeRow(start + taken, rows, volts);
                if (length == 0)
                    break;
                lastRow = taken;
                taken += length + (text[(taken + length)..] is [(byte)'\r', (byte)'\n', ..] ? 2 : 1);
            }
        }

        return taken;
    }

    // Up to a separator, a quote, a control character or a byte that is not ASCII.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LengthOfCell(byte* cell, Vector128<sbyte> separator)
    {
        for (int length = 0; ; length += Vector128<sbyte>.Count)
        {
            Vector128<sbyte> bytes = Vector128.Load((sbyte*)cell + length);
            Vector128<sbyte> ends = Vector128.Equals(bytes, separator) | Vector128.Equals(bytes, Vector128.Create((sbyte)'"'))
                | Vector128.LessThan(bytes, Vector128.Create((sbyte)' '));
            if (ends.ExtractMostSignificantBits() is not 0 and uint found)
                return length + BitOperations.TrailingZeroCount(found);
        }
    }

    // Returns its length without the line end; 0 if it is not for this class.
    private int TakeRow(byte* row, ParsedRows rows, Span<float> volts)
    {
        ColumnMemory?[] ofColumn = memories;
        byte separator = layout.Table.Separator;
        Vector128<sbyte> separators = Vector128.Create((sbyte)separator);
        int timeColumn = layout.Clock.Column;
        long time = rows.Time + 1;
        ulong levels = 0;
        byte* at = row;
        int column = 0;
        for (; ; column++, at++)
        {
            int length = LengthOfCell(at, separators);
            if (column >= ofColumn.Length)
            {
                if (length > 0)
                    return 0;
            }
            else if (ofColumn[column] is { } memory)
            {
                ref readonly ColumnMemory.Meaning meaning = ref memory.Of(at, length);
                if (!meaning.IsPlain)
                    return 0;
                levels |= meaning.High;
                if (memory.AnalogBit >= 0)
                    volts[memory.AnalogBit] = meaning.Volts;
            }
            else if (column == timeColumn)
            {
                time = TimeOf(at, length);
            }

            at += length;
            if (*at != separator)
                break;
        }

        var text = new ReadOnlySpan<byte>(row, (int)(at - row));
        bool isWhole = *at is (byte)'\n' or (byte)'\r' && column >= layout.Needed - 1 && column < TextLimits.CsvColumns;
        if (!isWhole || time <= rows.Time || text.Length > TextLimits.LineBytes || TextLine.IsRemark(text))
            return 0;
        rows.MoveTo(time);
        rows.Levels = levels;
        return text.Length;
    }

    // The least of all times stands for one that is not ordinary.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long TimeOf(byte* cell, int length)
    {
        if (timeShapes.OfLength(length) is not { } shape || !shape.TryTime(cell, out long ticks) || !layout.Clock.IsWithinLimit(ticks))
            return ReadTime(new ReadOnlySpan<byte>(cell, length));
        timeShapes.Misses = 0;
        return ticks;
    }

    private long ReadTime(ReadOnlySpan<byte> padded)
    {
        ReadOnlySpan<byte> cell = padded.Trim((byte)' ');
        if (!layout.TryOrdinaryTime(cell, out CsvTime time))
            return long.MinValue;
        timeShapes.AfterMiss(padded.Length)?.LearnTime(padded, padded.IndexOfAnyExcept((byte)' '), cell.Length, time);
        return time.Ticks;
    }
}
