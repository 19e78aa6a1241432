using System.Numerics;
using Htm16xx.Sim.Captures.Analog;
using Htm16xx.Sim.Captures.Rates;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>
/// Reads a table of levels or volts row by row. <see cref="CsvQuickParser"/> takes the ordinary rows; notes and errors are here.
/// </summary>
internal sealed class CsvReader : QuickTextReader<CsvQuickParser>
{
    private readonly CsvTable table;
    private readonly CsvColumns columns;
    private readonly CsvClock clock;
    private readonly bool useFastPath;
    private readonly ClippedVolts[] clipped = new ClippedVolts[MaxSelected];
    private CsvLayout layout;
    private VoltRows volts = new(0, 1);
    private AnalogTrace? analog;
    private int lastCellLength;
    private bool finishedAnalog;

    public CsvReader(TextWindow text, CsvTable table, bool useFastPath)
        : base(text)
    {
        (this.table, this.useFastPath) = (table, useFastPath);
        if (table.EncodingNote is { } note)
            Notes.Add(note);
        columns = new CsvColumns(text, table, Notes);
        clock = new CsvClock(text, table, columns, Notes);
        layout = new CsvLayout(table, columns, clock, []);
        text.Advance(table.Rows[0].Start);
    }

    public override string Format => "CSV";

    public override IReadOnlyList<Channel> Channels => columns.Channels;

    public override Sampling Sampling => clock.Sampling;

    public override InferredRate? InferredRate => clock.InferredRate;

    // Volts that have become changes are given out before more are read.
    protected override bool IsOrdinary => useFastPath && (analog is null ? Pending.HasStarted : Pending.HasTime && !analog.HasChanges);

    public override void Select(IReadOnlyList<Channel?> channels)
    {
        base.Select(channels);
        CsvLine[] lines =
            [.. channels.Index().Where(c => c.Item is not null).Select(c => new CsvLine(c.Item!, columns.SourceOf(c.Item!), c.Index))];
        layout = new CsvLayout(table, columns, clock, lines);
        ulong analogBits = layout.Values.AnalogBits;
        volts = new VoltRows(analogBits, 1);
        Pending.Levels &= ~analogBits;
        if (analogBits != 0)
            analog = new AnalogTrace(analogBits, UnfinishedRises, ticks => clock.TimeOf(ticks.Picoseconds));
    }

    public override AnalogLevels? LevelsOf(Channel channel) =>
        layout.Values.Lines.Where(line => line.Channel.Index == channel.Index).Select(line => analog?.LevelsOf(line.Bit)).FirstOrDefault();

    protected override CsvQuickParser NewParser(int mostRows) => new(layout, mostRows);

    protected override bool TryStep(Span<PinChange> block, ref int count)
    {
        if (analog is not { HasChanges: true })
            return TryRow(block, ref count) || TryFinishAnalog();
        count += analog.Read(block[count..]);
        return true;
    }

    protected override bool TryAccept(CsvQuickParser parser)
    {
        if (clock.Column < 0)
            parser.Rows.CountFrom(Pending.Time);
        if (parser.Rows.Time > clock.LastTick || !base.TryAccept(parser))
            return false;
        if (parser.Rows.Count > 0)
            lastCellLength = parser.LastCellLength;
        return true;
    }

    protected override int TakeRows(CsvQuickParser parser, int first, Span<PinChange> block, ref int count)
    {
        if (analog is null)
            return base.TakeRows(parser, first, block, ref count);
        AddVolts(parser.Rows.Later, parser.Volts);
        return parser.Rows.Count;
    }

    protected override void HandOverPending(Span<PinChange> block, ref int count)
    {
        if (analog is null)
            base.HandOverPending(block, ref count);
    }

    protected override void ToTimes(Span<PinChange> changes)
    {
        if (clock.TicksArePicoseconds)
            return;
        foreach (ref PinChange change in changes)
            change = change with { Time = clock.TimeOf(change.Time.Picoseconds) };
    }

    private bool TryFinishAnalog()
    {
        if (analog is null || !Text.AtEnd || finishedAnalog)
            return false;
        analog.Finish();
        return finishedAnalog = true;
    }

    // False when no whole line is left.
    private bool TryRow(Span<PinChange> block, ref int count)
    {
        if (!TextLine.TryFind(Text, 0, out TextLine line))
            return false;
        if (!TextLine.IsRemark(line.In(Text)) && table.Split(line) is { Filled: > 0 } cells)
        {
            if (!line.IsEnded && IsCut(cells))
                NoteCut();
            else
                ReadRow(cells, block, ref count);
        }

        Text.Advance(line.Next);
        return true;
    }

    private bool IsCut(CsvCells cells)
    {
        ReadOnlySpan<byte> last = cells[columns.Needed - 1];
        if (cells.Count > columns.Needed)
            return false;
        CsvSource source = columns.Channels.Select(columns.SourceOf).FirstOrDefault(s => s.Column == columns.Needed - 1);
        if (source.Kind == ColumnKind.Logic)
            return CsvLevels.Of(last) == CsvLevel.NotALevel;

        // A cell shorter than the one above may have lost digits, unless the column's cells come in such lengths anyway.
        int length = layout.LastCellLength(cells);
        bool isUsualLength = columns.Last is { } column && column.Shortest < column.Longest && length >= column.Shortest
            && (source.Packed is not null || (char.IsAsciiDigit((char)last[^1]) && !last.ContainsAny("eE"u8)));
        return last.IsEmpty || (length < lastCellLength && !isUsualLength);
    }

    private void ReadRow(CsvCells cells, Span<PinChange> block, ref int count)
    {
        if (!layout.HasRightCells(cells))
        {
            throw Text.Error($"the row has {cells.Filled} {(cells.Filled == 1 ? "cell" : "cells")} "
                + $"where {table.Headings.Length} are expected. "
                + "Correct or delete it; if numbers have decimal commas, separate the cells with semicolons.");
        }

        lastCellLength = layout.LastCellLength(cells);
        CsvTime time = ReadTime(cells);
        ulong levels = ReadLevels(cells);
        if (Pending.HasTime && time.Ticks == Pending.Time)
            RefuseMergedEdges(cells, time, levels);
        if (analog is null)
            Pending.MoveTo(time.Ticks, block, ref count);
        else
            AddVolts([new PinChange(new SimTime(time.Ticks), levels)], volts);
        Pending.Levels = levels;
    }

    private void AddVolts(ReadOnlySpan<PinChange> rows, VoltRows rowsOfVolts)
    {
        for (ulong bits = layout.Values.AnalogBits; bits != 0; bits &= bits - 1)
        {
            int bit = BitOperations.TrailingZeroCount(bits);
            clipped[bit].Replace(rowsOfVolts[bit][..rows.Length]);
        }

        analog!.Add(rows, rowsOfVolts);
        Pending.Time = rows[^1].Time.Picoseconds;
        Pending.Levels = rows[^1].Levels;
        Pending.HasTime = true;
    }

    private CsvTime ReadTime(CsvCells cells)
    {
        var time = new CsvTime(Pending.HasTime ? Pending.Time + 1 : 0, 0, ..0);
        if (clock.Column >= 0 && !clock.TryParse(cells[clock.Column], out time))
            throw Text.Error($"{TextWindow.Quote(cells[clock.Column])} is not a time like those above it. Correct or delete the row.");
        if (!clock.IsWithinLimit(time.Ticks))
            throw Text.Error(TextLimits.TimeTooFar);
        if (Pending.HasTime && time.Ticks < Pending.Time)
        {
            throw Text.Error($"time runs backwards, from {clock.TimeOf(Pending.Time)} to {clock.TimeOf(time.Ticks)}. "
                + "Use the analyzer's own export, or sort the rows by time.");
        }

        if (layout.NeedsCoarseNote(time))
        {
            Notes.Add($"From line {Text.Line} the times have too few digits to show single samples, so timing there is not reliable.");
            layout.HasNotedCoarseTimes = true;
        }

        return time;
    }

    private ulong ReadLevels(CsvCells cells)
    {
        CsvReading reading = layout.Values.Read(cells, volts, row: 0);
        if (reading.Unreadable >= 0)
        {
            (Channel channel, CsvSource source, _) = layout.Values.Lines[reading.Unreadable];
            string problem = source.Kind == ColumnKind.Analog
                ? "not a voltage. Correct or delete the row."
                : "not a level. Write 0 or 1, or delete the row.";
            throw Text.Error($"{channel.Name} is {TextWindow.Quote(cells[source.Column])}, which is {problem}");
        }

        if (reading.Clipped >= 0 && !layout.HasNotedClipping)
        {
            string name = layout.Values.Lines[reading.Clipped].Channel.Name;
            Notes.Add($"{name} goes off the oscilloscope's scale in line {Text.Line}, so levels may be worse than they seem.");
            layout.HasNotedClipping = true;
        }

        if (reading.Missing >= 0 && !layout.HasNotedMissing)
        {
            string name = layout.Values.Lines[reading.Missing].Channel.Name;
            Notes.Add($"{name} has no sample in line {Text.Line}. Wherever samples are missing, a channel was taken to keep its last "
                + "voltage, so edges there may be late or lost.");
            layout.HasNotedMissing = true;
        }

        Pending.Driven |= reading.Levels.Known;
        NoteUnknown(reading.Levels.Unknown);
        return reading.Levels.Over(Pending.Levels);
    }

    // Two changes may share a time that is given to the nanosecond, unless they make a pulse of no length.
    private void RefuseMergedEdges(CsvCells cells, CsvTime time, ulong levels)
    {
        ulong earlier = Pending.Levels ^ Pending.Handed, now = levels ^ Pending.Levels;
        bool isFine = clock.TicksArePicoseconds && (time.LastPlace <= 3 || (time.Ticks == 0 && Sampling.Quantum.Picoseconds <= 1000));
        bool merges = now != 0 && (Pending.HasStarted ? earlier != 0 && (!isFine || (earlier & now) != 0) : !isFine);
        if (merges || analog is not null)
        {
            throw Text.Error($"this row and the last both have the time {TextWindow.Quote(cells[clock.Column])}, so edges have merged. "
                + "A spreadsheet has probably rounded the times: use the analyzer's own export, or save them with 9 decimals.");
        }
    }
}
