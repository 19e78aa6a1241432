using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>
/// Keeps a search among many lines in proportion to their number. Among as many as an analyzer has, every combination is tried. Past
/// that, each line is first judged alone. Those that look like a bus's clock are tried as one, and only the best few of the rest. The
/// same goes for the pairs that are tried with data.
/// </summary>
/// <param name="watched">The lines. Those that have never moved cost nothing, and do not count.</param>
internal readonly struct Shortlist(Line[] watched)
{
    private const int LeastClocks = 16;
    private const int LeastFramings = 64;

    // Of either. No more buses than this fit the lines that are watched.
    private const int MostTried = 256;

    // Scores that only a bus reaches: this family's, or another's.
    private const double BusClock = 0.75;
    private const double BusFraming = 1.5;

    // Enough to choose between a pin and the signals behind it, and to say that there are others.
    private const int MostCopies = 3;

    private const int LeastPulses = 7;
    private const int EdgesJudged = 1024;
    private const int TellingFrames = 16;
    private const int TellingCommands = 8;
    private const int SpotlessCommands = 3;
    private const string Narrowed = "Among so many channels, only the likeliest were tried as CLK";

    /// <summary>For a search that found a chip: none, or a sentence if it could have missed another.</summary>
    public string[] Notes => IsNeeded ? [$"{Narrowed}, so another chip could be missed. If there is one, give its pins."] : [];

    private bool IsNeeded { get; } = watched.Count(line => line.EdgeCount > 0) > CaptureReader.MaxSelected;

    /// <summary>For a refusal: a space and a sentence, if the search among so many channels was not complete.</summary>
    public string Caveat(int channels)
    {
        int most = LineReader.MostLinesOf(channels);
        if (channels > most)
            return $" Only {most} of the {channels} channels were compared.";
        return IsNeeded ? $" {Narrowed}." : "";
    }

    /// <summary>Leaves out all but the first few of any lines that have the very same edges.</summary>
    public List<Line> WithoutCopies(IEnumerable<Line> lines) =>
        IsNeeded ? [.. lines.GroupBy(Fingerprint).SelectMany(copies => copies.Take(MostCopies))] : [.. lines];

    /// <summary>The lines that are worth trying as a clock.</summary>
    /// <param name="lines">The candidates.</param>
    /// <param name="isWhole">Whether so many pulses are whole bytes on the bus that is sought.</param>
    public List<Line> Clocks(IEnumerable<Line> lines, Func<int, bool> isWhole) =>
        IsNeeded ? [.. Best(WithoutCopies(lines), line => ClockLikeness(line, isWhole), LeastClocks, BusClock)] : [.. lines];

    /// <summary>The pairs that are worth trying with every line as their data.</summary>
    public IEnumerable<Framing> Framings(IEnumerable<Framing> framings) =>
        IsNeeded ? Best(framings, Promise, LeastFramings, BusFraming) : framings;

    /// <summary>Whether some of so many lines would spell as many commands, whatever they carried.</summary>
    /// <param name="commands">How many they spell.</param>
    /// <param name="isSpotless">Whether the commands account for every clock.</param>
    public bool MayBeChance(long commands, bool isSpotless) => IsNeeded && commands < (isSpotless ? SpotlessCommands : TellingCommands);

    private static IEnumerable<T> Best<T>(IEnumerable<T> all, Func<T, double> score, int least, double sure) => all
        .Select(each => (Item: each, Score: score(each)))
        .OrderByDescending(each => each.Score)
        .TakeWhile((each, rank) => rank < (each.Score >= sure ? MostTried : least))
        .Select(each => each.Item);

    private static (bool, ulong) Fingerprint(Line line) => (line.StartsHigh, XxHash3.HashToUInt64(MemoryMarshal.AsBytes(line.Edges)));

    // A chip that shares its clock makes up for that with many whole bytes, and one with little traffic with a clock of its own.
    private static double Promise(Framing framing) =>
        framing.WholeBytes * ((Math.Min(framing.Frames.Count, TellingFrames) / (double)TellingFrames) + framing.ClockShare)
        / (framing.ClockRunsFree ? 2 : 1);

    // A bus's clock runs for whole bytes, and pauses. From 0 for noise to 1; a faulty clock or a free-running one lies between.
    // Where software makes the clock uneven, only long pauses can be told from its bits, and noise has those too.
    private static double ClockLikeness(Line line, Func<int, bool> isWhole) => Math.Max(
        ShareInRuns(line, isWhole, pauseRatio: 1.25, creditOfUnwhole: 0.5),
        ShareInRuns(line, isWhole, pauseRatio: 8, creditOfUnwhole: 0));

    private static double ShareInRuns(Line line, Func<int, bool> isWhole, double pauseRatio, double creditOfUnwhole)
    {
        const double Endless = 0.25;
        ReadOnlySpan<long> edges = line.Edges;
        int first = Math.Max(0, edges.Length - EdgesJudged);

        // Falling edges: on either bus, the last of a burst comes in step with the rest.
        first += line.IsHighAfter(first) ? 0 : 1;
        double credit = 0;
        int pulses = 1, run = 1;
        for (int at = first + 2; at < edges.Length; at += 2, pulses++, run++)
        {
            if (run < 2 || edges[at] - edges[at - 2] <= pauseRatio * (edges[at - 2] - edges[at - 4]))
                continue;
            credit += run < LeastPulses ? 0 : run * (isWhole(run) ? 1 : creditOfUnwhole);
            run = 0;
        }

        // Only a pause shows that a run has ended, so a line without any may go on for ever.
        return (credit + (run * (run < pulses && isWhole(run) ? 1 : Endless))) / pulses;
    }
}
