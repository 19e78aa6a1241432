using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Protocols.TwoWire;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>Plays a log's transactions as edges. Those are made up, so no timing rule is judged on them.</summary>
internal sealed class ByteLogReader : TextCaptureReader
{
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
        while (count < block.Length && (edges.Changes.Count > 0 || SendNextByte()))
        {
            PinChange change = edges.Changes.Dequeue();
            Pending.MoveTo(change.Time.Picoseconds, block, ref count);
            ulong high = selectedLevels[change.Levels];
            Pending.Set(new LineLevels(selectedLevels[Pins.Bus] | high, high, Unknown: 0));
        }
    }

    // A byte at a time, so that a long line costs no more memory than a short one.
    private bool SendNextByte()
    {
        if (sent == bytes.Length)
            return traffic.Next() is { } next ? Begin(next) : Pause();
        if (twoWire is TwoWireHost host)
            host.WriteByte(bytes[sent++], inAck: DioDrive.Low);
        else
            edges.WriteBytes(timing, bytes[sent++]);
        if (sent < bytes.Length)
            return true;
        twoWire?.Stop();
        edges.SetPinAt(edges.Now + timing.ClkToStb, Pins.Stb, true);
        edges.SetPinAt(edges.Now + step, Pins.Dio, true);
        edges.SetPinAt(edges.Now + (clock is null ? Rest : step), Pins.Dio, true);
        return true;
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
}
