using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Protocols.TwoWire;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>Plays a log's transactions as edges. Those are made up, so no timing rule is judged on them.</summary>
internal sealed class ByteLogReader : TextCaptureReader
{
    private const int ByteValues = byte.MaxValue + 1;

    // Between transactions that have no stamps, and after the last: long enough for the panel to count as settled.
    private static readonly SimTime Rest = SimTime.FromMilliseconds(20);

    // Slow enough to break no rule if they are saved as a waveform. Between stamps they must be quicker than the real bus was.
    private static readonly SimTime SlowStep = SimTime.FromMicroseconds(2);
    private static readonly SimTime QuickStep = SimTime.FromNanoseconds(200);

    private readonly LogTraffic traffic;
    private readonly LogClock? clock;
    private readonly SimTime step;
    private readonly HostTiming timing;
    private readonly EdgeQueue edges = new();
    private readonly TwoWireHost? twoWire;

    // For each state of the bus, the levels of the selected channels.
    private readonly ulong[] selectedLevels = new ulong[Pins.Bus + 1];

    // By the lines before a byte and its value, each made when first needed.
    private readonly BytePattern?[] patterns = new BytePattern?[(Pins.Bus + 1) * ByteValues];
    private byte[] bytes = [];
    private int sent;
    private bool hasRested;

    public ByteLogReader(TextWindow text, LogSurvey survey, LogReading reading)
        : base(text)
    {
        traffic = new LogTraffic(text, survey, reading);
        clock = LogClock.For(reading.Transactions, text.Source.SampleRateHz);
        step = clock is null ? SlowStep : QuickStep;
        timing = new HostTiming { ClkHigh = step, ClkLow = step * 2, Setup = step, ClkToStb = step };
        Protocol? unnamed = survey.Source.IsTwoWire ? TwoWireCommands.Acknowledged : null;
        if ((text.Source.Log.Part?.Protocol ?? (reading.HasPairs ? TwoWireCommands.Paired : unnamed))?.TwoWire is TwoWireFormat format)
        {
            twoWire = new TwoWireHost(edges, format, timing);
            Channels = [.. Channels.Skip(1)];
        }

        Format = survey.Source.Format;
        Sampling = Sampling.Untimed with
        {
            HasStamps = clock is not null,
            BitsWereReversed = reading.Notation.IsReversed && text.Source.Log.BitOrder is null,
        };
        UpdateNotes();
    }

    public override string Format { get; }

    /// <summary>Each has the number of its bit in <see cref="Pins"/>.</summary>
    public override IReadOnlyList<Channel> Channels { get; } = [new(0, "STB"), new(1, "CLK"), new(2, "DIO")];

    public override Sampling Sampling { get; }

    public override void Select(IReadOnlyList<Channel?> channels)
    {
        base.Select(channels);
        Array.Clear(patterns);
        for (int bus = 0; bus < selectedLevels.Length; bus++)
        {
            selectedLevels[bus] = 0;
            for (int bit = 0; bit < channels.Count; bit++)
            {
                if (channels[bit] is Channel channel && (bus >> channel.Index & 1) != 0)
                    selectedLevels[bus] |= 1UL << bit;
            }
        }
    }

    protected override void Parse(Span<PinChange> block, ref int count)
    {
        while (count < block.Length)
        {
            if (edges.Changes.TryDequeue(out PinChange change))
                Take(change, Pending, block, ref count);
            else if (sent < bytes.Length)
                SendNextByte(block, ref count);
            else if (!(traffic.Next() is { } next ? Begin(next) : Pause()))
                return;
        }
    }

    private void Take(PinChange change, PendingChange pending, Span<PinChange> block, ref int count)
    {
        pending.MoveTo(change.Time.Picoseconds, block, ref count);
        pending.Levels = selectedLevels[change.Levels];
    }

    // A byte at a time, so that a long line costs no more memory than a short one.
    private void SendNextByte(Span<PinChange> block, ref int count)
    {
        byte value = bytes[sent++];
        BytePattern pattern = patterns[(edges.Lines * ByteValues) + value] ??= PatternOf(value);
        if (pattern.Changes.Length < block.Length - count)
            Copy(pattern, block, ref count);
        else
            Write(value, edges);
        if (sent < bytes.Length)
            return;
        twoWire?.Stop();
        edges.SetPinAt(edges.Now + timing.ClkToStb, Pins.Stb, true);
        edges.SetPinAt(edges.Now + step, Pins.Dio, true);
        edges.SetPinAt(edges.Now + (clock is null ? Rest : step), Pins.Dio, true);
    }

    private void Write(byte value, EdgeQueue pins)
    {
        if (twoWire is TwoWireHost host)
            (host with { Pins = pins }).WriteByte(value, inAck: DioDrive.Low);
        else
            pins.WriteBytes(timing, value);
    }

    private BytePattern PatternOf(byte value)
    {
        var pins = new EdgeQueue { Lines = edges.Lines };
        Write(value, pins);
        var pending = new PendingChange { HasTime = true, Levels = selectedLevels[edges.Lines] };
        var changes = new PinChange[pins.Changes.Count + 1];
        int count = 0;
        foreach (PinChange change in pins.Changes)
            Take(change, pending, changes, ref count);
        pending.HandOver(changes, ref count);

        // The first is the levels that it starts from.
        return new BytePattern(changes[1..count], pins.Now, pins.Lines);
    }

    // The same as writing the byte, since nothing else moves at the time of its first edge or its last.
    private void Copy(BytePattern pattern, Span<PinChange> block, ref int count)
    {
        Pending.HandOver(block, ref count);
        SimTime start = edges.Now;
        ReadOnlySpan<PinChange> changes = pattern.Changes;
        Span<PinChange> room = block.Slice(count, changes.Length);
        for (int index = 0; index < changes.Length; index++)
            room[index] = new PinChange(start + changes[index].Time, changes[index].Levels);
        count += changes.Length;
        edges.WaitUntil(start + pattern.Length);
        edges.Lines = pattern.LinesAfter;
        Pending.Time = edges.Now.Picoseconds;
        Pending.Levels = selectedLevels[edges.Lines];
        Pending.Handed = Pending.Levels;
    }

    private bool Begin(LogTransaction next)
    {
        SimTime? stamp = clock?.TimeOf(next.Entry, Text.Source.Name);
        if (bytes.Length == 0)
            edges.SetPinAt(stamp - step ?? SimTime.Zero, Pins.Stb, true);
        SimTime start = SimTime.Max(edges.Now + step, stamp ?? edges.Now);
        if (start > SimTime.Limit)
        {
            throw InputException.AtLine(Text.Source.Name, next.Entry.Words[0].Line,
                $"the log has more than the limit of {SimTime.Limit.Picoseconds / Rest.Picoseconds} lines. Split it.");
        }

        edges.SetPinAt(start, twoWire is null ? Pins.Stb : Pins.Dio, false);
        bytes = next.Bytes;
        sent = 0;
        return true;
    }

    // All that has arrived is sent.
    private bool Pause()
    {
        UpdateNotes();
        if (!Text.AtEnd || clock is null || hasRested)
            return false;
        hasRested = true;
        edges.SetPinAt(edges.Now + Rest, Pins.Dio, true);
        return true;
    }

    private void UpdateNotes()
    {
        Notes.Clear();
        Notes.AddRange(traffic.Notes);
        if (clock is not null)
            Notes.Add(clock.Note);
    }

    /// <summary>What a byte does to the selected channels, in times from its start.</summary>
    private sealed record BytePattern(PinChange[] Changes, SimTime Length, ulong LinesAfter);
}
