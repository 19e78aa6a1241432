namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>How far three lines' traffic goes towards showing that they are the bus.</summary>
internal enum Evidence
{
    /// <summary>Whole bytes, but not this family's commands.</summary>
    BytesOnly,

    /// <summary>Commands of one kind, or among much else. Other chips' traffic can look like this.</summary>
    Weak,

    /// <summary>Several kinds of command, but sent highest bit first or on the wrong clock edge.</summary>
    Garbled,

    /// <summary>Several kinds of command.</summary>
    Strong,
}

/// <summary>Three lines tried as STB, CLK and DIO.</summary>
internal sealed class BusFit
{
    private const int Trial = 24;
    private const int LongestCompared = 18;

    private BusFit(Framing framing, Line dio, Evidence evidence, CommandTally tally)
    {
        (Stb, Clk, Dio, Evidence) = (framing.Stb, framing.Clk, dio, evidence);
        (Quality, Commands, ClockShare) = (tally.Quality, tally.Commands, framing.ClockShare);
        Score = Math.Pow(Quality, 4) * Math.Log2(2 + Commands) * (3 + framing.WholeBytes);
        if (evidence != Evidence.BytesOnly)
            Describe(framing);
    }

    public Line Stb { get; }

    public Line Clk { get; }

    public Line Dio { get; }

    public Evidence Evidence { get; }

    /// <inheritdoc cref="CommandTally.Quality"/>
    public double Quality { get; }

    public int Commands { get; }

    /// <inheritdoc cref="Framing.ClockShare"/>
    public double ClockShare { get; }

    /// <summary>Ranks fits of equal evidence: clean traffic counts for more than much traffic.</summary>
    public double Score { get; }

    /// <summary>A time inside each frame, a digest of the bytes that the host sent in it, and whether it is a key read.</summary>
    public List<(long Time, int Sent, bool IsRead)> Transactions { get; } = [];

    /// <summary>2 when the key bytes show a few keys held, 1 when they are all 0, and 0 when they are not key bytes at all.</summary>
    public int KeyEvidence { get; private set; }

    /// <summary>The share of DIO's edges, within frames, that come while the clock is low or as it falls.</summary>
    public double Steadiness { get; private set; }

    /// <summary>Whether these lines have shown enough to stop looking for a better fit.</summary>
    public bool IsSettled => Evidence >= Evidence.Garbled && Quality >= 0.75 && Commands >= 4;

    /// <summary>Null when the line carries nothing in these frames.</summary>
    public static BusFit? Of(Framing framing, Line dio)
    {
        CommandTally plain = default, reversed = default, late = default;
        int edges = 0, clocks = 0;
        foreach (var frame in framing.Frames)
        {
            if (frame.Start < dio.KnownFrom || (plain.Frames == Trial && Math.Max(plain.Quality, Math.Max(reversed.Quality, late.Quality)) < 0.2))
                break;
            int command = framing.ByteOf(frame, 0, dio);
            plain.Add(command, frame.Clocks);
            reversed.Add(Reverse(command), frame.Clocks);
            late.Add(framing.ByteOf(frame, 0, dio, late: true), frame.Clocks);
            edges += dio.EdgesThrough(frame.End) - dio.EdgesThrough(frame.Start);
            clocks += frame.Clocks + 1;
        }

        // Data changes once for each clock, or twice where a driver returns it to idle.
        if (edges == 0 || edges > 2 * clocks)
            return null;
        bool isFramed = framing.WholeBytes >= 0.5;
        bool IsClear(CommandTally tally, double quality, int commands) => tally.Quality >= quality && tally.Kinds >= 2 && tally.Commands >= commands;

        var garbled = reversed.Quality > late.Quality ? reversed : late;
        if (IsClear(garbled, Math.Max(0.8, plain.Quality + 0.15), 3) && isFramed)
            return new BusFit(framing, dio, Evidence.Garbled, garbled);
        if (IsClear(plain, 0.65, isFramed && framing.ClockShare >= 0.25 ? 2 : 6))
            return new BusFit(framing, dio, Evidence.Strong, plain);
        if (framing.ClockShare < 0.75 && framing.Clk.IsPeriodic())
            return null;
        if (plain.Quality >= (isFramed ? 0.35 : 0.9))
            return new BusFit(framing, dio, Evidence.Weak, plain);
        return isFramed ? new BusFit(framing, dio, Evidence.BytesOnly, plain) : null;
    }

    public bool Beats(BusFit other) => Evidence != other.Evidence ? Evidence > other.Evidence : Score > other.Score;

    /// <summary>The share of this fit's transactions that happen while the other's strobe is low.</summary>
    public double Overlap(BusFit other) => Transactions.Average(transaction => other.Stb.IsHighAt(transaction.Time) ? 0.0 : 1.0);

    /// <summary>Whether the host sends the same bytes on both, as on a pin and the register behind it.</summary>
    public bool IsAlike(BusFit other)
    {
        int same = Transactions.Zip(other.Transactions).Count(pair => pair.First.Sent == pair.Second.Sent);
        return same == Math.Max(Transactions.Count, other.Transactions.Count) && Overlap(other) == 1;
    }

    private static int Reverse(int value)
    {
        int reversed = 0;
        for (int bit = 0; bit < 8; bit++)
            reversed |= ((value >> bit) & 1) << (7 - bit);
        return reversed;
    }

    private void Describe(Framing framing)
    {
        int keyBits = 0, keysHeld = 0, edges = 0, steady = 0;
        foreach (var frame in framing.Frames.TakeWhile(frame => frame.Start >= Dio.KnownFrom))
        {
            int sent = framing.ByteOf(frame, 0, Dio);
            bool isRead = CommandTally.IsKeyRead(sent);
            for (int i = 1; i < Math.Min(frame.Clocks / 8, LongestCompared); i++)
            {
                int value = framing.ByteOf(frame, i, Dio);
                if (isRead)
                    (keyBits, keysHeld) = (keyBits + 8, keysHeld + int.PopCount(value));
                else
                    sent = (sent * 257) + value + 1;
            }

            long middle = Clk.Edges[frame.FirstClock + 7];
            Transactions.Add((middle, sent, isRead));
            for (int i = Dio.EdgesThrough(frame.Start), end = Dio.EdgesThrough(Clk.Edges[frame.FirstClock + 14]); i < end; i++, edges++)
                steady += Clk.IsHighAt(Dio.Edges[i]) ? 0 : 1;
        }

        KeyEvidence = keysHeld == 0 ? 1 : keysHeld <= keyBits / 4 ? 2 : 0;
        Steadiness = edges == 0 ? 0 : (double)steady / edges;
    }
}
