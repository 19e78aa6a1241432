using Htm16xx.Sim.Protocols.ThreeWire;

namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>Three lines tried as STB, CLK and DIO.</summary>
internal sealed class BusFit
{
    private const int LongestCompared = 18;

    public BusFit(Framing framing, Line dio, Evidence evidence, CommandTally tally, double steadiness)
    {
        (Stb, Clk, Dio, Evidence, Steadiness) = (framing.Stb, framing.Clk, dio, evidence, steadiness);
        (Quality, Commands, ClockShare) = (tally.Quality, tally.Commands, framing.ClockShare);
        Score = Math.Pow(Quality, 4) * Math.Log2(2 + Commands) * (3 + framing.WholeBytes);
        if (evidence != Evidence.BytesOnly)
        {
            Describe(framing);
            MayBeFlash = evidence == Evidence.Weak && framing.Frames.TrueForAll(frame => IsFlashRead(framing, frame));
        }
        else if (tally.Likeness >= 0.35 || tally.Frames <= 2)
        {
            MayBeFaulty = !framing.Frames.Exists(frame => IsFlashRead(framing, frame));
        }
    }

    public Line Stb { get; }

    public Line Clk { get; }

    public Line Dio { get; }

    public Evidence Evidence { get; }

    /// <inheritdoc cref="CommandTally.Quality"/>
    public double Quality { get; }

    public int Commands { get; }

    /// <summary>Whether bytes that are not commands could be faulty ones: mostly near misses, or too few to tell.</summary>
    public bool MayBeFaulty { get; }

    /// <summary>Whether every frame could as well be a read of an SPI memory.</summary>
    public bool MayBeFlash { get; }

    public BusSignals Signals => new(Stb.Channel, Clk.Channel, Dio.Channel) { FoundByBehaviour = true };

    /// <inheritdoc cref="Framing.ClockShare"/>
    public double ClockShare { get; }

    /// <summary>Ranks fits of equal evidence: clean traffic counts for more than much traffic.</summary>
    public double Score { get; }

    /// <summary>A time inside each frame, a digest of the bytes that the host sent in it, and whether it is a key read.</summary>
    public List<(long Time, int Sent, bool IsRead)> Transactions { get; } = [];

    /// <summary>2 when the key bytes show a few keys held, 1 when they are all 0, and 0 when they are not key bytes at all.</summary>
    public int KeyEvidence { get; private set; }

    /// <inheritdoc cref="DataPhases.WhileClockLow"/>
    public double Steadiness { get; }

    /// <summary>Whether these lines have shown enough to stop looking for a better fit.</summary>
    public bool IsSettled => Evidence >= Evidence.Garbled && Quality >= 0.75 && Commands >= 4;

    public bool Beats(BusFit other) => Evidence != other.Evidence ? Evidence > other.Evidence : Score > other.Score;

    /// <summary>The share of this fit's transactions that happen while the other's strobe is low.</summary>
    public double Overlap(BusFit other) => Transactions.Average(transaction => other.Stb.IsHighAt(transaction.Time) ? 0.0 : 1.0);

    /// <summary>Whether the host sends the same bytes on both, as on a pin and the register behind it.</summary>
    public bool IsAlike(BusFit other)
    {
        int same = Transactions.Zip(other.Transactions).Count(pair => pair.First.Sent == pair.Second.Sent);
        return same == Math.Max(Transactions.Count, other.Transactions.Count) && Overlap(other) == 1;
    }

    // An SPI memory's read command, 03, is C0 from the other end. Three address bytes follow, and then the host's line rests.
    private bool IsFlashRead(Framing framing, Frame frame)
    {
        const int HeaderClocks = 32;
        int EdgesBy(int clock) => Dio.EdgesThrough(Clk.Edges[frame.FirstClock + (2 * clock)]);
        return frame.Clocks > HeaderClocks && framing.ByteOf(frame, 0, Dio) == 0xC0 && EdgesBy(HeaderClocks) == EdgesBy(frame.Clocks - 1);
    }

    private void Describe(Framing framing)
    {
        int keyBits = 0, keysHeld = 0;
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

            Transactions.Add((Clk.Edges[frame.FirstClock + 7], sent, isRead));
        }

        KeyEvidence = keysHeld == 0 ? 1 : keysHeld <= keyBits / 4 ? 2 : 0;
    }
}
