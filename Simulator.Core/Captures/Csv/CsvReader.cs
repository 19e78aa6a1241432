using System.Text;
using Htm16xx.Sim.Captures.Analog;
using Htm16xx.Sim.Captures.Rates;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>
/// Reads a table of levels or volts row by row. <see cref="CsvFastPath"/> takes rows shaped like earlier ones; every error is raised here.
/// </summary>
internal sealed class CsvReader : TextCaptureReader
{
    private readonly CsvTable table;
    private readonly CsvColumns columns;
    private readonly CsvClock clock;
    private readonly bool useFastPath;
    private readonly float[] volts = new float[MaxSelected];
    private readonly ClippedVolts[] clipped = new ClippedVolts[MaxSelected];
    private (Channel Channel, CsvSource Source, int Bit)[] selected = [];
    private CsvFastPath? fastPath;
    private AnalogTrace? analog;
    private int lastCellLength;
    private bool notedCoarse, notedClipping, finishedAnalog;

    public CsvReader(TextWindow text, CsvTable table, bool useFastPath)
        : base(text)
    {
        (this.table, this.useFastPath) = (table, useFastPath);
        if (table.EncodingNote is { } note)
            Notes.Add(note);
        columns = new CsvColumns(text, table, Notes);
        clock = new CsvClock(text, table, columns, Notes);
        text.Advance(table.Rows[0].Start);
    }

    public override string Format => "CSV";

    public override IReadOnlyList<Channel> Channels => columns.Channels;

    public override Sampling Sampling => clock.Sampling;

    public override InferredRate? InferredRate => clock.InferredRate;

    public override void Select(IReadOnlyList<Channel?> channels)
    {
        base.Select(channels);
        selected = [.. channels.Index().Where(c => c.Item is not null).Select(c => (c.Item!, columns.SourceOf(c.Item!), c.Index))];
        ulong analogBits = selected.Where(s => s.Source.Kind == ColumnKind.Analog).Aggregate(0UL, (bits, s) => bits | 1UL << s.Bit);
        analog = analogBits == 0 ? null : new AnalogTrace(analogBits, UnfinishedRises, ticks => clock.TimeOf(ticks.Picoseconds));
        if (useFastPath && selected.All(s => s.Source.Kind is ColumnKind.Logic or ColumnKind.Undriven && s.Bit < RowShape.MostLines))
            fastPath = new CsvFastPath(clock, [.. selected.Select(s => (s.Source.Column, s.Bit))]);
    }

    public override AnalogLevels? LevelsOf(Channel channel) =>
        Array.FindIndex(selected, s => s.Channel.Index == channel.Index) is >= 0 and int i ? analog?.LevelsOf(selected[i].Bit) : null;

    protected override void Parse(Span<PinChange> block, ref int count)
    {
        while (count < block.Length)
        {
            if (fastPath is not null && Pending.HasStarted)
                count += fastPath.Run(Text, Pending, block[count..], ref lastCellLength);
            if (analog is { HasChanges: true })
                count += analog.Read(block[count..]);
            else if (count < block.Length && !TryRow(block, ref count) && !TryFinishAnalog())
                return;
        }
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
                ReadRow(line, cells, block, ref count);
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
        int length = last.TrimStart("+-"u8).Length;
        bool isUsualLength = columns.Last is { } column && column.Shortest < column.Longest && length >= column.Shortest
            && (source.Packed is not null || (char.IsAsciiDigit((char)last[^1]) && !last.ContainsAny("eE"u8)));
        return last.IsEmpty || (length < lastCellLength && !isUsualLength);
    }

    private void ReadRow(TextLine line, CsvCells cells, Span<PinChange> block, ref int count)
    {
        if (cells.Count < columns.Needed || cells.Filled > table.Headings.Length)
        {
            throw Text.Error($"the row has {cells.Filled} cells where {table.Headings.Length} are expected. "
                + "Correct or delete it; if numbers have decimal commas, separate the cells with semicolons.");
        }

        lastCellLength = cells[columns.Needed - 1].TrimStart("+-"u8).Length;
        CsvTime time = ReadTime(cells);
        ulong levels = ReadLevels(cells);
        if (Pending.HasTime && time.Ticks == Pending.Time)
            RefuseMergedEdges(cells, time, levels);
        if (analog is null)
        {
            Pending.MoveTo(time.Ticks, block, ref count);
        }
        else
        {
            analog.Add(new SimTime(time.Ticks), levels, volts);
            (Pending.Time, Pending.HasTime) = (time.Ticks, true);
        }

        Pending.Levels = levels;
        if (fastPath is not null && line.IsEnded && Ascii.IsValid(line.In(Text)))
            fastPath.Learn(Text.Unread[..line.Next], cells, time, lastCellLength);
    }

    private CsvTime ReadTime(CsvCells cells)
    {
        var time = new CsvTime(Pending.HasTime ? Pending.Time + 1 : 0, 0, ..0);
        if (clock.Column >= 0 && !clock.TryParse(cells[clock.Column], out time))
            throw Text.Error($"{TextWindow.Quote(cells[clock.Column])} is not a time like those above it. Correct or delete the row.");
        if (time.Ticks < -clock.LastTick || time.Ticks > clock.LastTick)
            throw Text.Error(TextLimits.TimeTooFar);
        if (Pending.HasTime && time.Ticks < Pending.Time)
        {
            throw Text.Error($"time runs backwards, from {clock.TimeOf(Pending.Time)} to {clock.TimeOf(time.Ticks)}. "
                + "Use the analyzer's own export, or sort the rows by time.");
        }

        if (!notedCoarse && clock.IsCoarserThanSampling(time))
        {
            Notes.Add($"From line {Text.Line} the times have too few digits to show single samples, so timing there is not reliable.");
            notedCoarse = true;
        }

        return time;
    }

    private ulong ReadLevels(CsvCells cells)
    {
        ulong levels = Pending.Levels;
        foreach ((Channel channel, CsvSource source, int bit) in selected)
        {
            ReadOnlySpan<byte> cell = cells[source.Column];
            if (source.Kind == ColumnKind.Analog)
            {
                volts[bit] = ReadVolts(cell, channel, source, ref clipped[bit]);
                continue;
            }

            CsvLevel level = source.Packed is { } packed ? packed.LevelOf(cell, source.Bit) : CsvLevels.Of(cell);
            if (level is CsvLevel.Low or CsvLevel.High)
            {
                levels = level == CsvLevel.High ? levels | 1UL << bit : levels & ~(1UL << bit);
                Pending.Driven |= 1UL << bit;
            }
            else if (level == CsvLevel.Unknown || source.Kind == ColumnKind.Undriven)
            {
                NoteUnknown(1UL << bit);
            }
            else
            {
                throw Text.Error($"{channel.Name} is {TextWindow.Quote(cell)}, which is not a level. Write 0 or 1, or delete the row.");
            }
        }

        return levels;
    }

    // Oscilloscopes leave a cell empty where a channel has no sample.
    private float ReadVolts(ReadOnlySpan<byte> cell, Channel channel, CsvSource source, ref ClippedVolts range)
    {
        if (CsvNumber.TryParse(cell, columns.DecimalMark, out CsvNumber number)
            && (number.UnitStart == cell.Length ? source.VoltsPerUnit : CsvNumber.VoltsPer(cell[number.UnitStart..])) is double perUnit)
        {
            return range.Seen((float)(number.Value * perUnit));
        }

        if (ClippedVolts.SignOf(cell) is not 0 and int sign)
        {
            if (!notedClipping)
                Notes.Add($"{channel.Name} goes off the oscilloscope's scale in line {Text.Line}, so levels may be worse than they seem.");
            notedClipping = true;
            return range.Beyond(sign);
        }

        return cell.IsEmpty || Ascii.EqualsIgnoreCase(cell, "nan"u8)
            ? float.NaN
            : throw Text.Error($"{channel.Name} is {TextWindow.Quote(cell)}, which is not a voltage. Correct or delete the row.");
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
