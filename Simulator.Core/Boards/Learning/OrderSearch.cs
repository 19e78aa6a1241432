namespace Htm16xx.Sim.Boards.Learning;

/// <summary>A whole reading of the panel's digits.</summary>
/// <param name="Judge">Holds the segment map.</param>
/// <param name="Order">The digits' commons from left to right.</param>
/// <param name="Score">The logarithm of its odds against there being no digits.</param>
internal sealed record Candidate(OrderJudge Judge, int[] Order, double Score)
{
    public Columns Columns => Judge.Columns;

    public SegmentMap Map => Columns.Map;

    public Sheet Sheet => Map.Sheet;

    /// <summary>Without points, colons, or blanks at either end.</summary>
    public string TextAt(int display) => string.Concat(Order.Select(common => Glyphs.Read(Columns.ShapeAt(common, display)))).Trim(' ');
}

/// <summary>Finds the best orders of digits under one segment map: it climbs from a few starts, then looks around the top.</summary>
internal sealed class OrderSearch(OrderJudge judge)
{
    private const int MostStarts = 200;
    private const int MostStepsToAStart = 20_000;
    private const int MostExpansions = 40;

    // Orders this near the best have their neighbours tried too, and a start this far below the best map's is not climbed from.
    private const double Near = 4;
    private const double OutOfReach = 25;

    private readonly HashSet<UInt128> tried = [];
    private readonly PriorityQueue<Candidate, double> open = new();
    private readonly List<Candidate> found = [];

    /// <summary>The orders under which every caption is met. The list is cut short if there are very many.</summary>
    public static IEnumerable<int[]> MeetingClues(Columns columns)
    {
        IReadOnlyList<Clue> clues = columns.Evidence.Clues;
        int[] usable = [.. columns.Sheet.Commons.Where(
            common => clues.Any(clue => clue.Displays.Any(display => columns.ShapeAt(common, display) != 0)) || HasInnerBlank(clues))];
        Stack<int[]> begun = new([[]]);
        for (int steps = 0; steps < MostStepsToAStart && begun.TryPop(out int[]? order); steps++)
        {
            if (clues.All(clue => clue.IsMet(columns, order)))
            {
                yield return order;
                continue;
            }

            foreach (int common in usable.Except(order).Reverse())
            {
                int[] longer = [.. order, common];
                if (clues.All(clue => clue.IsMet(columns, longer, isWhole: false)))
                    begun.Push(longer);
            }
        }
    }

    /// <param name="leader">The best under the maps tried so far.</param>
    /// <param name="budget">For <see cref="Motion.Work"/>.</param>
    public List<Candidate> Run(Candidate? leader, long budget)
    {
        foreach (int[] start in Starts(leader))
            Try(start);
        double best = double.NegativeInfinity;
        double toBeat = leader?.Score ?? double.NegativeInfinity;
        for (int i = 0; i < MostExpansions && judge.Motion.Work < budget && open.TryDequeue(out Candidate? next, out _); i++)
        {
            bool isClimbing = next.Score > best && next.Score > toBeat - OutOfReach;
            best = Math.Max(best, next.Score);
            if (!isClimbing && next.Score < Math.Max(best, toBeat) - Near)
                break;
            foreach (int[] neighbour in Neighbours(next.Order))
                Try(neighbour);
        }

        return found;
    }

    private static bool HasInnerBlank(IReadOnlyList<Clue> clues) => clues.Any(clue => clue.Wanted.Any(shapes => shapes.Contains(0)));

    private IEnumerable<int[]> Starts(Candidate? leader)
    {
        Columns columns = judge.Columns;
        int[] likely = Array.FindAll(judge.Plausible, common => judge.OddsOfDigit(common) > 0);
        yield return likely;
        yield return [.. Enumerable.Reverse(likely)];

        // The higher a digit's place, the less often it changes.
        yield return [.. likely.OrderBy(common => columns.Evidence.Changes.Count(
            change => columns.ShapeAt(common, change.From) != columns.ShapeAt(common, change.To)))];
        if (leader?.Sheet == columns.Sheet)
            yield return Array.FindAll(leader.Order, judge.Plausible.Contains);
        if (columns.Evidence.Clues.Count == 0)
            yield break;
        foreach (int[] order in MeetingClues(columns).Take(MostStarts))
            yield return order;
    }

    private IEnumerable<int[]> Neighbours(int[] order)
    {
        yield return [.. Enumerable.Reverse(order)];
        for (int i = 0; i < order.Length; i++)
        {
            int[] without = [.. order[..i], .. order[(i + 1)..]];
            yield return without;
            yield return [.. order[i..], .. order[..i]];
            for (int j = 0; j < order.Length; j++)
            {
                yield return [.. without[..j], order[i], .. without[j..]];
                int[] swapped = [.. order];
                (swapped[i], swapped[j]) = (order[j], order[i]);
                yield return swapped;
            }
        }

        foreach (int common in judge.Plausible.Except(order))
        {
            for (int i = 0; i <= order.Length; i++)
                yield return [.. order[..i], common, .. order[i..]];
        }
    }

    private void Try(int[] order)
    {
        if (order.Length == 0 || !tried.Add(Motion.KeyOf(order)))
            return;
        if (!judge.Columns.Evidence.Clues.All(clue => clue.IsMet(judge.Columns, order)))
            return;
        var candidate = new Candidate(judge, order, judge.Score(order));
        found.Add(candidate);
        open.Enqueue(candidate, -candidate.Score);
    }
}
