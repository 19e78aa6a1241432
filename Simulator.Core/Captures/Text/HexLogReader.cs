using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>A log of bytes, a transaction to a line, played as edges that break no timing rule.</summary>
internal sealed class HexLogReader(TextWindow text) : TextCaptureReader(text)
{
    // Long enough for the panel to count as settled between lines.
    private const long LineGap = 20 * SimTime.PerMillisecond;

    private static readonly SimTime Step = SimTime.FromMicroseconds(2);
    private static readonly HostTiming Timing = new() { ClkHigh = Step, ClkLow = Step * 2, Setup = Step };

    private readonly List<byte> bytes = [];
    private readonly EdgeQueue edges = new();
    private IReadOnlyList<Channel?> selected = [];
    private int sent;

    public override string Format => "hex log";

    /// <summary>Each has the number of its bit in <see cref="Pins"/>.</summary>
    public override IReadOnlyList<Channel> Channels { get; } = [new(0, "STB"), new(1, "CLK"), new(2, "DIO")];

    public override Sampling Sampling => Sampling.Untimed;

    public override void Select(IReadOnlyList<Channel?> channels)
    {
        base.Select(channels);
        selected = channels;
        Pending.HasTime = true;
    }

    protected override void Parse(Span<PinChange> block, ref int count)
    {
        while (count < block.Length && (edges.Changes.Count > 0 || SendNextByte()))
        {
            PinChange change = edges.Changes.Dequeue();
            Pending.MoveTo(change.Time.Picoseconds, block, ref count);
            for (int bit = 0; bit < selected.Count; bit++)
            {
                if (selected[bit] is Channel channel)
                    Pending.Set(1UL << bit, (change.Levels >> channel.Index & 1) != 0);
            }
        }
    }

    // A byte at a time, so that a long line costs no more memory than a short one.
    private bool SendNextByte()
    {
        if (sent == bytes.Count && !NextLine())
            return false;
        if (sent == 0)
            edges.SetPinAt(edges.Now + Step, Pins.Stb, false);
        edges.WriteBytes(Timing, bytes[sent++]);
        if (sent < bytes.Count)
            return true;
        edges.SetPinAt(edges.Now + Timing.ClkToStb, Pins.Stb, true);
        edges.SetPinAt(edges.Now + Step, Pins.Dio, true);
        edges.SetPinAt(edges.Now + new SimTime(LineGap), Pins.Dio, true);
        return true;
    }

    private bool NextLine()
    {
        sent = 0;
        bytes.Clear();
        while (bytes.Count == 0 && TextLine.TryFind(Text, 0, out TextLine place))
        {
            ReadOnlySpan<byte> line = TextLine.IsRemark(place.In(Text)) ? [] : place.In(Text);
            ReadOnlySpan<byte> whole = place.IsEnded ? line : HexLine.WholeBytes(line);
            if (HexLine.Parse(whole, bytes) is { IsEmpty: false } word)
                throw Text.Error($"{TextWindow.Quote(word)} is not a hex byte. Write bytes as in C0 3F 06, and start comments with #.");
            if (whole.Length < line.Length)
                NoteCut();
            if (Pending.Time > SimTime.Limit.Picoseconds)
                throw Text.Error($"the log has more than the limit of {SimTime.Limit.Picoseconds / LineGap} lines. Split it.");
            Text.Advance(place.Next);
        }

        return bytes.Count > 0;
    }
}
