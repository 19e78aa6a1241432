using Htm16xx.Sim.Protocols.TwoWire;

namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>Two lines tried as the CLK and DIO of a two-wire bus.</summary>
/// <param name="Clk">The clock.</param>
/// <param name="Dio">The data.</param>
/// <param name="Tally">How their frames read in the protocol that suits them best.</param>
/// <param name="Frames">When each began, and what it held.</param>
internal sealed record TwoWireFit(Channel Clk, Channel Dio, FrameTally Tally, List<(long Start, RawFrame Raw)> Frames)
{
    private const int MostFrames = 256;

    // Unrelated lines make a START or STOP at every other edge, and hardly ever a byte.
    private const int Trial = 512;

    /// <summary>Null when they make no frame of a byte or more.</summary>
    public static TwoWireFit? Of(Line clk, Line dio, long horizon)
    {
        List<(long Start, RawFrame Raw)> frames = FramesOf(clk, dio, horizon);
        if (!frames.Exists(frame => frame.Raw.Clocks >= TwoWireFormat.BitsPerByte))
            return null;

        // Nine bytes of eight clocks are also eight of nine, as in every write to an 8x8 matrix. The last two keys settle that.
        FrameTally best = TwoWireCommands.All.Select(protocol =>
        {
            var tally = new FrameTally(protocol);
            foreach ((_, RawFrame raw) in frames)
                tally.Add(raw);
            return tally;
        }).MaxBy(tally => (tally.IsConvincing, tally.Usual - tally.Bad, tally.Bare, tally.Tidy, -tally.Unanswered));
        return new TwoWireFit(clk.Channel, dio.Channel, best, frames);
    }

    /// <summary>Whether both carry the same frames at the same times, as a pin and a copy of it do.</summary>
    public bool IsAlike(TwoWireFit other) => Frames.Count == other.Frames.Count && Frames.Zip(other.Frames).Index().All(pair =>
        pair.Item.First.Raw.Clocks == pair.Item.Second.Raw.Clocks && (byte)pair.Item.First.Raw.Bits == (byte)pair.Item.Second.Raw.Bits
        && (pair.Index + 1 == Frames.Count || pair.Item.Second.Start < Frames[pair.Index + 1].Start)
        && (pair.Index + 1 == Frames.Count || pair.Item.First.Start < other.Frames[pair.Index + 1].Start));

    /// <summary>Whether DIO was ever low in the ninth clock, where the chip answers.</summary>
    public bool ShowsAck => Frames.Exists(frame => (frame.Raw.Bits >> TwoWireFormat.BitsPerByte & 1) == 0);

    private static List<(long Start, RawFrame Raw)> FramesOf(Line clk, Line dio, long horizon)
    {
        List<(long Start, RawFrame Raw)> frames = [];
        long from = Math.Max(clk.KnownFrom, dio.KnownFrom);
        int clkEnd = clk.EdgesThrough(horizon);
        int dioEnd = dio.EdgesThrough(horizon);
        int nextClk = clk.EdgesThrough(from);
        int nextDio = dio.EdgesThrough(from);
        int conditions = 0;
        long? start = null;
        RawFrame raw = default;
        while ((nextClk < clkEnd || nextDio < dioEnd) && frames.Count < MostFrames && conditions < Trial * (frames.Count + 1))
        {
            long clkTime = nextClk < clkEnd ? clk.Edges[nextClk] : long.MaxValue;
            long dioTime = nextDio < dioEnd ? dio.Edges[nextDio] : long.MaxValue;
            bool isClkHigh = clk.IsHighAfter(nextClk);

            // Of two edges at one time, DIO's is taken to come while CLK is low, unless it could be the START that is due.
            bool dioIsFirst = dioTime < clkTime || (dioTime == clkTime && (!isClkHigh || (start is null && dio.IsHighAfter(nextDio))));
            if (!dioIsFirst)
            {
                nextClk++;
                raw = isClkHigh ? raw : raw.With(dio.IsHighAfter(nextDio));
                continue;
            }

            nextDio++;
            if (!isClkHigh)
                continue;
            conditions++;
            if (start is long began && !raw.IsEmpty)
                frames.Add((began, raw));
            start = dio.IsHighAfter(nextDio) ? null : dioTime;
            raw = default;
        }

        // A host that waits for an ACK leaves its only frame open.
        if (frames.Count == 0 && start is long open && !raw.IsEmpty)
            frames.Add((open, raw with { Clocks = raw.Clocks == TwoWireFormat.BitsPerByte ? raw.Clocks + 1 : raw.Clocks }));
        return frames;
    }
}
