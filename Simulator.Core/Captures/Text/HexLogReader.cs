using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>A log of bytes, a transaction to a line, played as edges that break no timing rule.</summary>
internal sealed class HexLogReader(TextWindow text) : TextCaptureReader(text)
{
    private const int Stb = 0, Clk = 1, Dio = 2, StepsPerByte = 8 * 3;
    private const long Step = 2 * SimTime.PerMicrosecond;

    // Long enough for the panel to count as settled between lines.
    private const long LineGap = 20 * SimTime.PerMillisecond;

    private readonly ulong[] linesOf = new ulong[3];
    private readonly List<byte> bytes = [];
    private int step;

    public override string Format => "hex log";

    public override IReadOnlyList<Channel> Channels { get; } = [new(Stb, "STB"), new(Clk, "CLK"), new(Dio, "DIO")];

    public override Sampling Sampling => Sampling.Untimed;

    public override void Select(IReadOnlyList<Channel?> channels)
    {
        base.Select(channels);
        for (int bit = 0; bit < channels.Count; bit++)
        {
            if (channels[bit] is { } channel)
                linesOf[channel.Index] |= 1UL << bit;
        }

        Pending.HasTime = true;
    }

    protected override void Parse(Span<PinChange> block, ref int count)
    {
        while (count < block.Length && (bytes.Count > 0 || NextLine()))
        {
            // STB falls; for each bit CLK falls, DIO changes and CLK rises; STB rises; DIO is released; the bus idles.
            int bit = (step - 1) / 3, afterBits = step - 1 - bytes.Count * StepsPerByte;
            (int pin, bool high) = (step, afterBits, (step - 1) % 3) switch
            {
                (0, _, _) => (Stb, false),
                (_, 0, _) => (Stb, true),
                (_, > 0, _) => (Dio, true),
                (_, _, 1) => (Dio, (bytes[bit / 8] >> bit % 8 & 1) != 0),
                (_, _, int third) => (Clk, third == 2),
            };
            Pending.MoveTo(Pending.Time + (afterBits == 2 ? LineGap : Step), block, ref count);
            Pending.Set(linesOf[pin], high);
            step++;
            if (afterBits == 2)
                bytes.Clear();
        }
    }

    private bool NextLine()
    {
        step = 0;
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
