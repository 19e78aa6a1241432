namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>Tries lines, three at a time, as the bus, and remembers the best that each three have looked.</summary>
/// <param name="lines">The lines.</param>
/// <param name="given">The user's channel for each role, or null.</param>
internal sealed class BusSearch(Line[] lines, Channel?[] given)
{
    // Frames after which more of the same two lines would add nothing.
    private const int Plenty = 64;

    // Keeps memory flat when hundreds of lines carry copies of one signal.
    private const int MaxFits = 2048;

    private readonly Dictionary<(Line Stb, Line Clk, Line Dio), BusFit> fits = [];
    private readonly HashSet<Line> settledStrobes = [];
    private readonly Dictionary<Line, int> looked = [];
    private readonly PinNames names = new(hasTouch: false);
    private Shortlist shortlist;

    /// <summary>The best first.</summary>
    public List<BusFit> Fits { get; private set; } = [];

    /// <summary>How many pairs and threes of lines have been tried: the measure of its work.</summary>
    public long Trials { get; private set; }

    public void Look(long horizon, CancellationToken cancellation)
    {
        shortlist = new Shortlist(lines);
        List<Line> data = shortlist.WithoutCopies(Candidates(Role.Dio, 1));
        foreach (Framing framing in shortlist.Framings(NewFramings(horizon, cancellation)))
        {
            cancellation.ThrowIfCancellationRequested();
            Try(framing, data);
        }

        // A second chip on the clock and data of a sure one needs little traffic of its own.
        HashSet<(Line, Line)> sure = [.. fits.Values.Where(fit => !MayBeChance(fit)).Select(fit => (fit.Clk, fit.Dio))];
        Fits = [.. fits.Values.OrderByDescending(fit => fit.Evidence).ThenByDescending(fit => fit.Score)
            .Where(fit => sure.Contains((fit.Clk, fit.Dio)) && IsCredible(fit))];
    }

    private IEnumerable<Framing> NewFramings(long horizon, CancellationToken cancellation)
    {
        List<Line> clocks = shortlist.Clocks(Candidates(Role.Clk, 15), Framing.IsWholeBytes);

        // Two free-running lines, such as the bits of a counter, frame the same thing for ever.
        HashSet<Line> periodic = [.. lines.Where(line => line.Edges.Length >= Plenty && line.IsPeriodic())];
        foreach (Line stb in shortlist.WithoutCopies(Candidates(Role.Stb, 2)))
        {
            cancellation.ThrowIfCancellationRequested();
            int seen = (int)(stb.EdgeCount - stb.Edges.Length + stb.EdgesThrough(horizon));
            if (settledStrobes.Contains(stb) || looked.GetValueOrDefault(stb) == seen)
                continue;
            looked[stb] = seen;
            Trials += clocks.Count;
            foreach (Line clk in clocks.Where(clk => clk != stb && !(periodic.Contains(stb) && periodic.Contains(clk))))
            {
                if (Framing.Of(stb, clk, horizon) is { } framing && Grading.IsWorthTrying(framing))
                    yield return framing;
            }
        }
    }

    private List<Line> Candidates(Role role, int minEdges) => [.. lines.Where(line =>
        line.Edges.Length >= minEdges && (given[(int)role] is { } channel ? line.Channel == channel : !given.Contains(line.Channel)))];

    private void Try(Framing framing, List<Line> data)
    {
        Trials += data.Count;
        foreach (var dio in data)
        {
            if (dio == framing.Stb || dio == framing.Clk || Grading.Grade(framing, dio) is not { } fit)
                continue;
            var key = (fit.Stb, fit.Clk, dio);
            int room = fit.Evidence >= Evidence.Garbled ? MaxFits : MaxFits / 2;
            if (fits.TryGetValue(key, out var earlier) ? !earlier.Beats(fit) : fits.Count < room)
                fits[key] = fit;
            if (fit is { IsSettled: true, Evidence: Evidence.Strong, Commands: >= Plenty })
                settledStrobes.Add(fit.Stb);
        }
    }

    private bool MayBeChance(BusFit fit) =>
        shortlist.MayBeChance(fit.Commands, isSpotless: fit is { Evidence: >= Evidence.Garbled, ClockShare: >= 0.99 })
        && given[(int)Role.Stb] is null && names.Match(fit.Stb.Channel, Role.Stb) == NameMatch.None;

    // Little evidence will do only if it accounts for the clock, alone or with the other chips that share it.
    private bool IsCredible(BusFit fit) => fit.Evidence >= Evidence.Garbled || fit.ClockShare >= 0.9 || given[(int)Role.Stb] is not null
        || (fit.Evidence == Evidence.Weak && fits.Values
            .Where(other => other.Clk == fit.Clk && other.Dio == fit.Dio && other.Evidence >= Evidence.Weak)
            .Sum(other => other == fit || other.Overlap(fit) < 1 ? other.ClockShare : 0) >= 0.9);
}
