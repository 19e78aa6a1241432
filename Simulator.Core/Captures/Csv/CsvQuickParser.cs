using System.Text;
using Htm16xx.Sim.Captures.Analog;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>
/// Takes a table's rows, and stops at any that <see cref="CsvReader"/> has to judge. An analyzer's rows are taken by their
/// <see cref="RowShape"/>, an oscilloscope's as <see cref="BareRows"/>, and the rest are split into cells.
/// </summary>
internal sealed class CsvQuickParser : QuickParser
{
    private readonly CsvLayout layout;
    private readonly CsvCells cells;

    // Null where the selected lines cannot be read that way.
    private readonly ShapeShelf? shapes;
    private readonly Lazy<BareRows>? bareRows;
    private int lastRow;

    public CsvQuickParser(CsvLayout layout, int mostRows)
        : base(RowsThatFit(layout, mostRows))
    {
        this.layout = layout;
        cells = new CsvCells(layout.Table.Separator);
        Volts = new VoltRows(layout.Values.AnalogBits, Rows.Capacity);
        shapes = Array.TrueForAll(layout.Values.Lines, RowShape.CanHold) ? new ShapeShelf(layout.Clock) : null;
        bareRows = BareRows.CanRead(layout) ? new Lazy<BareRows>(() => new BareRows(layout), isThreadSafe: false) : null;
    }

    /// <summary>For each of <see cref="ParsedRows.Later"/>, as <see cref="CsvValues.Read"/> gives them.</summary>
    public VoltRows Volts { get; }

    /// <summary>Of the last row. The reader judges by it whether the file's last row was cut.</summary>
    public int LastCellLength { get; private set; }

    public override int Parse(ReadOnlySpan<byte> text)
    {
        text = text[..(text.LastIndexOfAny((byte)'\r', (byte)'\n') + 1)];
        shapes?.Misses = 0;
        int taken = 0;
        while (!Rows.IsFull && TextLine.EndedIn(text, taken) is { } line && TakeFrom(line, text) is > 0 and int length)
            taken += length;
        if (Rows.Count > 0 && layout.Table.TrySplit(text[lastRow..TextLine.EndedIn(text, lastRow)!.Value.End], cells))
            LastCellLength = layout.LastCellLength(cells);
        return taken;
    }

    // Rows with more volts in them are longer, so fewer are in a piece.
    private static int RowsThatFit(CsvLayout layout, int mostRows) =>
        Math.Max(1, 2 * mostRows / Math.Max(2, (int)ulong.PopCount(layout.Values.AnalogBits)));

    // Takes a line, and those after it that can be read the same way. Returns how many bytes they are.
    private int TakeFrom(TextLine line, ReadOnlySpan<byte> text)
    {
        int length = line.Next - line.Start;
        if (line.End == line.Start)
            return length;
        bool isAllDriven = (layout.Values.LogicBits & ~Rows.Driven) == 0;
        if (isAllDriven && shapes?.OfLength(length)?.Take(text[line.Start..], Rows) is > 0 and int count)
        {
            shapes.Misses = 0;
            lastRow = line.Start + ((count - 1) * length);
            return count * length;
        }

        bool tryBare = isAllDriven && shapes?.KeepsMissing != false && bareRows is not null;
        if (tryBare && bareRows!.Value.Take(text[line.Start..], length, Rows, Volts, out int last) is > 0 and int bytes)
        {
            lastRow = line.Start + last;
            return bytes;
        }

        return TrySplitRow(line, text) ? length : 0;
    }

    private bool TrySplitRow(TextLine line, ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> row = text[line.Start..line.End];
        if (TextLine.IsRemark(row) || !layout.Table.TrySplit(row, cells) || !layout.HasRightCells(cells))
            return false;
        var time = new CsvTime(Rows.Time + 1, 0, ..0);
        if (layout.Clock.Column >= 0 && !(layout.TryOrdinaryTime(cells[layout.Clock.Column], out time) && time.Ticks > Rows.Time))
            return false;
        CsvReading reading = layout.Values.Read(cells, Volts, Rows.Count);
        if (reading.Unreadable >= 0 || layout.NeedsNote(reading) || !Rows.Allows(reading.Levels))
            return false;

        Rows.MoveTo(time.Ticks);
        Rows.Set(reading.Levels);
        lastRow = line.Start;
        if (Ascii.IsValid(row))
            shapes?.AfterMiss(line.Next - line.Start)?.Learn(text[line.Start..line.Next], cells, layout.Values.Lines, time);
        return true;
    }
}
