namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>A low pulse of a strobe with at least a byte of clocks in it.</summary>
/// <param name="Start">The falling edge.</param>
/// <param name="End">The rising edge.</param>
/// <param name="FirstClock">Where its first rising clock is among the clock's edges.</param>
/// <param name="Clocks">Rising clocks.</param>
internal readonly record struct Frame(long Start, long End, int FirstClock, int Clocks);

/// <summary>The latest transactions that two lines would make if they were STB and CLK.</summary>
internal sealed class Framing
{
    private const int MaxFrames = 256;

    // Enough pulses to tell that two lines have nothing to do with each other.
    private const int Trial = 48;

    private Framing(Line stb, Line clk) => (Stb, Clk) = (stb, clk);

    public Line Stb { get; }

    public Line Clk { get; }

    /// <summary>The latest first.</summary>
    public List<Frame> Frames { get; } = [];

    /// <summary>The share of the pulses with any clock in them that hold whole bytes.</summary>
    public double WholeBytes { get; private set; }

    /// <summary>The share of the clock's edges that come while the strobe is low.</summary>
    public double ClockShare { get; private set; }

    public bool IsFramed => WholeBytes >= 0.6;

    /// <summary>Whether the pulses that are not whole bytes are mostly off by the same count, as a fault in a driver makes them.</summary>
    public bool IsRegular { get; private set; }

    /// <summary>Whether the clock goes on evenly whatever the strobe does.</summary>
    public bool ClockRunsFree { get; private set; }

    public static bool IsWholeBytes(int clocks) => clocks % 8 == 0;

    /// <summary>Null when the two cannot be a strobe and its clock.</summary>
    public static Framing? Of(Line stb, Line clk, long horizon)
    {
        var framing = new Framing(stb, clk);
        var edges = stb.Edges;
        int rise = stb.EdgesThrough(horizon) - 1;
        rise -= stb.IsHighAfter(rise + 1) ? 0 : 1;

        // The clocks of a transaction that is still open are the strobe's too.
        int upTo = clk.EdgesThrough(rise >= 0 && rise + 1 < edges.Length ? Math.Min(horizon, edges[rise + 1]) : horizon);
        var byLeftover = new int[8];
        int pulses = 0, clocked = 0, inside = 0, outside = 0;
        for (; rise >= 1 && edges[rise - 1] >= clk.KnownFrom && framing.Frames.Count < MaxFrames; rise -= 2)
        {
            int from = clk.EdgesThrough(edges[rise - 1] - 1), to = clk.EdgesThrough(edges[rise]);
            (inside, outside, upTo) = (inside + to - from, outside + upTo - to, from);
            int first = clk.IsHighAfter(from) ? from + 1 : from;
            int clocks = (to - first + 1) / 2;
            if (clocks >= 8)
                framing.Frames.Add(new Frame(edges[rise - 1], edges[rise], first, clocks));
            clocked += clocks > 0 ? 1 : 0;
            byLeftover[clocks % 8] += clocks > 0 ? 1 : 0;
            if (++pulses >= Trial && framing.Frames.Count < pulses / 16)
                break;
        }

        // A frame or two among so many pulses are chance, however whole they are.
        if (framing.Frames.Count < (pulses >= Trial ? Trial / 16 : 1) || framing.Frames.Count < clocked / 5)
            return null;
        if (rise < 1)
            outside += upTo - (rise == 0 ? clk.EdgesThrough(edges[0]) : 0);
        framing.WholeBytes = (double)byLeftover[0] / clocked;
        framing.IsRegular = byLeftover[0] + byLeftover.Skip(1).Max() >= 0.8 * clocked;
        framing.ClockShare = (double)inside / (inside + outside);
        framing.ClockRunsFree = outside > 2 && clk.IsPeriodic();
        return framing;
    }

    /// <summary>One byte of a frame, lowest bit first.</summary>
    /// <param name="frame">The frame.</param>
    /// <param name="index">Which of its whole bytes.</param>
    /// <param name="data">The line to read.</param>
    /// <param name="late">Whether to read just before the clock falls again, rather than as it rises.</param>
    public int ByteOf(Frame frame, int index, Line data, bool late = false)
    {
        var clocks = Clk.Edges;
        var edges = data.Edges;
        int value = 0, passed = data.EdgesThrough(clocks[frame.FirstClock + (16 * index)] - 1);
        for (int bit = 0, at = frame.FirstClock + (16 * index); bit < 8; bit++, at += 2)
        {
            long time = !late ? clocks[at] : Math.Min(at + 1 < clocks.Length ? clocks[at + 1] : frame.End, frame.End) - 1;
            if (passed < edges.Length && edges[passed] <= time && ++passed < edges.Length && edges[passed] <= time)
                passed = data.EdgesThrough(time);
            value |= (data.IsHighAfter(passed) ? 1 : 0) << bit;
        }

        return value;
    }
}
