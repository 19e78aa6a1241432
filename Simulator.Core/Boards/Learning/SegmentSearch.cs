using System.Numerics;

namespace Htm16xx.Sim.Boards.Learning;

/// <summary>
/// Finds the segment maps under which the commons show the likeliest shapes, by branch and bound: first which seven lines, then which
/// of them is which segment. A map's score is the sum of <see cref="DigitOdds"/> over the commons that do better as digits.
/// </summary>
internal sealed class SegmentSearch
{
    // In patterns looked at. It bounds the time on data that nothing explains, where nothing prunes either.
    private const long Budget = 150_000_000;

    // Numerals tie e, d and a most closely together, so wrong lines show soonest there.
    private static readonly int[] SegmentOrder = [4, 3, 0, 2, 1, 5, 6];

    // By how many segments are placed, then by key: the most that a pattern can still add.
    private static readonly double[][] Ceilings = Tabulate(DigitOdds.OfShape);

    private readonly int most;
    private readonly double window;
    private readonly Func<SegmentMap, bool> isAllowed;
    private readonly PriorityQueue<SegmentMap, double> kept = new();
    private readonly Dictionary<Sheet, List<Need>> needsOf = [];
    private readonly int[] lines = new int[Shapes.Segments];

    // The present choice of lines: its different patterns, their keys at each depth, and which of them each common and need has.
    private readonly List<int> patterns = [];
    private readonly int[][] keys = [.. Enumerable.Range(0, Shapes.Segments + 1).Select(_ => new int[Shapes.Count])];
    private readonly List<(double Start, int[] Patterns)> commons = [];
    private readonly List<(double[][] Possible, int[] Patterns)> needs = [];
    private LineChoice choice;

    private double best = double.NegativeInfinity;
    private long work;

    /// <param name="sheets">One for each kind of common.</param>
    /// <param name="most">How many maps to keep.</param>
    /// <param name="window">How far below the best a map is still kept.</param>
    /// <param name="isAllowed">The last word on a map.</param>
    public SegmentSearch(IReadOnlyList<Sheet> sheets, int most, double window, Func<SegmentMap, bool> isAllowed)
    {
        this.most = most;
        this.window = window;
        this.isAllowed = isAllowed;
        foreach (LineChoice next in sheets.SelectMany(LineChoice.All).OrderByDescending(each => each.Ceiling))
        {
            if (!IsWorthLooking(next.Ceiling))
                break;
            Prepare(next);
            Place(0, next.Mask);
        }

        Maps = [.. kept.UnorderedItems.Where(item => item.Priority >= best - window).OrderByDescending(item => item.Priority)];
    }

    /// <summary>The best first.</summary>
    public IReadOnlyList<(SegmentMap Map, double Score)> Maps { get; }

    /// <summary>The most that a map could score which was left out for want of room or time.</summary>
    public double BestLeftOut { get; private set; } = double.NegativeInfinity;

    // A key is what is known of a pattern's shape: how many segments it lights, and which of those placed so far.
    private static int KeyOf(int litSegments, int placedBits) => (litSegments * Shapes.Count) + placedBits;

    private static double[][] Tabulate(Func<int, double> valueOfShape)
    {
        double[][] table = new double[Shapes.Segments + 1][];
        int placed = 0;
        for (int depth = 0; depth <= Shapes.Segments; depth++)
        {
            table[depth] = new double[KeyOf(Shapes.Segments + 1, 0)];
            Array.Fill(table[depth], double.NegativeInfinity);
            for (int shape = 0; shape < Shapes.Count; shape++)
            {
                int key = KeyOf(BitOperations.PopCount((uint)shape), shape & placed);
                table[depth][key] = Math.Max(table[depth][key], valueOfShape(shape));
            }

            placed |= depth < Shapes.Segments ? 1 << SegmentOrder[depth] : 0;
        }

        return table;
    }

    private static List<Need> NeedsOf(Sheet sheet) =>
    [
        .. from clue in sheet.Evidence.Clues
           let seen = clue.Displays.SelectMany(display => sheet.Commons.Select(common => sheet.PatternAt(common, display)))
               .Distinct().ToArray()
           from shapes in clue.Wanted.Distinct()
           where !shapes.Contains(0)
           select new Need(Tabulate(shape => shapes.Contains(shape) ? 1 : 0), seen),
    ];

    private bool IsWorthLooking(double ceiling)
    {
        if (ceiling < best - window)
            return false;
        bool hasRoom = kept.Count < most || (kept.TryPeek(out _, out double worst) && ceiling > worst);
        if (hasRoom && work < Budget)
            return true;
        BestLeftOut = Math.Max(BestLeftOut, ceiling);
        return false;
    }

    private void Prepare(LineChoice next)
    {
        choice = next;
        Sheet sheet = next.Sheet;
        patterns.Clear();
        commons.Clear();
        needs.Clear();
        foreach (int common in sheet.Commons)
        {
            if ((sheet.LitLinesOf(common) & next.Mask) is not 0 and int lit)
                commons.Add((DigitOdds.OfLines(lit), Register(sheet.PatternsOf(common))));
        }

        if (!needsOf.TryGetValue(sheet, out List<Need>? wanted))
            needsOf[sheet] = wanted = NeedsOf(sheet);
        foreach (Need need in wanted)
            needs.Add((need.Possible, Register(need.Patterns)));
        for (int i = 0; i < patterns.Count; i++)
            keys[0][i] = KeyOf(BitOperations.PopCount((uint)patterns[i]), 0);
    }

    // The places in the list of patterns, which grows as needed, of what these come to on the chosen lines.
    private int[] Register(ushort[] seen)
    {
        List<int> places = [];
        foreach (ushort pattern in seen)
        {
            int place = patterns.IndexOf(pattern & choice.Mask);
            if (place < 0)
            {
                place = patterns.Count;
                patterns.Add(pattern & choice.Mask);
            }

            if (!places.Contains(place))
                places.Add(place);
        }

        work += 8 * seen.Length;
        return [.. places];
    }

    private void Place(int depth, int freeLines)
    {
        if (!CanMeetNeeds(depth))
            return;
        double ceiling = CeilingAt(depth);
        if (!IsWorthLooking(ceiling))
            return;
        if (depth == Shapes.Segments)
        {
            Keep(ceiling);
            return;
        }

        int segment = SegmentOrder[depth];
        int dark = freeLines & ~choice.Sheet.LitLines;
        int lowestDark = dark & -dark;
        for (int rest = (freeLines & ~dark) | lowestDark; rest != 0; rest &= rest - 1)
        {
            int line = BitOperations.TrailingZeroCount(rest);
            lines[segment] = line;
            for (int i = 0; i < patterns.Count; i++)
                keys[depth + 1][i] = keys[depth][i] | (patterns[i] >> line & 1) << segment;
            work += patterns.Count;
            Place(depth + 1, freeLines & ~(1 << line));
        }
    }

    private bool CanMeetNeeds(int depth)
    {
        foreach ((double[][] possible, int[] seen) in needs)
        {
            int tried = 0;
            while (tried < seen.Length && possible[depth][keys[depth][seen[tried]]] <= 0)
                tried++;
            work += tried;
            if (tried == seen.Length)
                return false;
        }

        return true;
    }

    private double CeilingAt(int depth)
    {
        double[] ceilings = Ceilings[depth];
        int[] known = keys[depth];
        double total = 0;
        foreach ((double start, int[] seen) in commons)
        {
            double odds = start;
            foreach (int pattern in seen)
                odds += ceilings[known[pattern]];
            total += Math.Max(0, odds);
            work += seen.Length;
        }

        return total;
    }

    private void Keep(double score)
    {
        const int CostOfAsking = 2000;
        var map = new SegmentMap(choice.Sheet, [.. lines]);

        // A segment that never lit may be on any line that never did. If that allows the usual map, it is the one to offer.
        if (SegmentMap.Usual(choice.Sheet) is SegmentMap usual && lines.Zip(usual.Lines).All(IsAlike))
            map = usual;
        work += CostOfAsking;
        if (!isAllowed(map))
            return;
        best = Math.Max(best, score);
        kept.Enqueue(map, score);
        if (kept.Count > most && kept.TryDequeue(out _, out double dropped))
            BestLeftOut = Math.Max(BestLeftOut, dropped);

        bool IsAlike((int First, int Second) pair) =>
            pair.First == pair.Second || (choice.Sheet.LitLines & ((1 << pair.First) | (1 << pair.Second))) == 0;
    }

    /// <summary>A character of a caption: one of these patterns has to come out as one of its shapes.</summary>
    private sealed record Need(double[][] Possible, ushort[] Patterns);
}
