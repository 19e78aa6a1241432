using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards.Learning;

/// <summary>Every reading of the digits that comes near the best, and how the belief divides among them.</summary>
internal sealed class Ranking
{
    /// <summary>Something is settled when all that speaks against it has less than this share of the belief.</summary>
    private const double Negligible = 0.002;

    private const double LikelyShare = 0.8;

    private const int MostMaps = 400;
    private const double Window = 12;
    private const long Budget = 40_000_000;

    // Maps left out this far below the winner's read letters where it reads numerals, and letters gain nothing from motion.
    private const double SafelyBelow = 2.5;

    // How panels are usually wired. It ranks readings that the evidence leaves open, and never settles one.
    private const double UsualMap = 7;
    private const double OrderNotByPins = 3.5;
    private const double EachDigit = 1.5;

    // Habit may add to the evidence for an order, but not break a tie: a wrong order gives a believable wrong number.
    private const double LeastShareOfOrder = 0.75;

    // In the units of the budget.
    private const int CostOfCandidate = 400;

    private readonly double noDigits;
    private readonly double top;

    public Ranking(Part part, Evidence evidence)
    {
        Sheet[] sheets = [new(part, evidence, CommonPin.Grid), new(part, evidence, CommonPin.Segment)];
        var maps = new SegmentSearch(sheets, MostMaps, Window,
            map => evidence.Clues.Count == 0 || OrderSearch.MeetingClues(new Columns(map)).Any());
        List<Candidate> all = [];
        Candidate? leader = null;
        double leadersMap = 0;
        double leftOut = maps.BestLeftOut;
        long budget = Budget;
        foreach ((SegmentMap map, double score) in maps.Maps)
        {
            var judge = new OrderJudge(new Columns(map));
            List<Candidate> found = new OrderSearch(judge).Run(leader, budget);
            if (found.MaxBy(candidate => candidate.Score) is Candidate best && (leader is null || best.Score > leader.Score))
            {
                leader = best;
                leadersMap = score;
            }

            all.AddRange(found.Where(candidate => candidate.Score >= leader!.Score - Window));
            budget -= judge.Motion.Work + (found.Count * CostOfCandidate) + (evidence.Displays.Count * map.Sheet.Commons.Length * 4);
            if (budget > 0)
                continue;
            leftOut = Math.Max(leftOut, score);
            break;
        }

        top = leader?.Score ?? 0;
        Candidates = [.. all.Where(candidate => candidate.Score >= top - Window).OrderByDescending(ScoreWithHabits)];
        IsComplete = leftOut <= leadersMap - SafelyBelow;

        // Among so many maps, one will make something of anything.
        int lines = Math.Max(Shapes.Segments, int.PopCount(leader?.Sheet.LitLines ?? 0));
        noDigits = evidence.Clues.Count > 0
            ? double.NegativeInfinity
            : Enumerable.Range(0, Shapes.Segments).Sum(placed => Math.Log(lines - placed));
    }

    /// <summary>The likeliest first.</summary>
    public IReadOnlyList<Candidate> Candidates { get; }

    /// <summary>False when more readings fit than could be tried.</summary>
    public bool IsComplete { get; }

    /// <summary>Whether the first is well ahead, once it counts that most panels are wired in the order of the pins.</summary>
    public bool IsFirstLikely
    {
        get
        {
            Candidate first = Candidates[0];
            double lead = ScoreWithHabits(first);
            double total = Candidates.Sum(candidate => Math.Exp(ScoreWithHabits(candidate) - lead)) + Math.Exp(noDigits - lead);
            double shareOfOrder =
                Candidates.Where(candidate => candidate.Order.SequenceEqual(first.Order)).Sum(Weight) / Candidates.Sum(Weight);
            bool isSideGuessed = first.Sheet.Evidence.Clues.Count == 0 && first.Judge.IsTwoNumbers(first.Order);
            return IsComplete && 1 / total >= LikelyShare && shareOfOrder >= LeastShareOfOrder && !isSideGuessed;
        }
    }

    /// <summary>The readings that the evidence has not ruled out, the likeliest first.</summary>
    public IEnumerable<Candidate> Contenders =>
        Candidates.Where((candidate, place) => place == 0 || Weight(candidate) >= Negligible / 10);

    /// <summary>Whether the evidence alone leaves no real doubt that something holds.</summary>
    public bool IsSettled(Func<Candidate, bool> holds)
    {
        double inFavour = 0;
        double against = Math.Exp(noDigits - top);
        foreach (Candidate candidate in Candidates)
        {
            if (holds(candidate))
                inFavour += Weight(candidate);
            else
                against += Weight(candidate);
        }

        return IsComplete && against < Negligible * inFavour;
    }

    private static double ScoreWithHabits(Candidate candidate)
    {
        int[] order = candidate.Order;
        int rises = Enumerable.Range(1, order.Length - 1).Count(i => order[i] > order[i - 1]);
        double disorder = rises == 0 || rises == order.Length - 1 ? 0 : OrderNotByPins;
        return candidate.Score + (candidate.Map.IsUsual ? UsualMap : 0) + (order.Length * EachDigit) - disorder;
    }

    private double Weight(Candidate candidate) => Math.Exp(candidate.Score - top);
}
