using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards.Learning;

/// <summary>
/// Works out how a panel of seven-segment digits is wired, from what it displayed. It assumes that each digit has one common pin, and that
/// all digits share their segment lines. Shapes say which line is which segment (<see cref="SegmentSearch"/>), the way numbers move says
/// which commons are digits and in what order (<see cref="OrderJudge"/>), and captions rule out whatever does not read as they say.
/// </summary>
internal static class Learner
{
    public const string BoardName = "learnt";

    // Below this share of numerals, a digit that no caption vouches for may be wired unlike the others, or be no digit.
    private const double LeastNumericShare = 0.75;

    public static Lesson Learn(Part part, IReadOnlyList<IReadOnlyList<Sighting>> captures, params IReadOnlyList<Caption> captions) =>
        Learn(part, new Evidence(captures, captions));

    public static Lesson Learn(Part part, Evidence evidence)
    {
        var ranking = new Ranking(part, evidence);
        if (ranking.Candidates is not [Candidate best, ..])
            return new Lesson(Certainty.Unsure, null) { Open = [Account.WhyNothingFits(evidence)], Wanted = Account.ManyNumerals };

        var letters = new LetterDigits(best);
        Candidate whole = letters.Sign is int sign ? best with { Order = [sign, .. best.Order] } : best;
        var marks = new Marks(whole);
        var account = new Account(ranking, letters);
        int[] odd = OddDigits(best);
        bool isTrusted = odd.Length == 0 && marks.Doubts.Count == 0 && letters.Doubtful.Length == 0;
        bool hasArbitrary = Enumerable.Range(0, Shapes.Segments).Any(best.Map.IsArbitrary);
        Certainty certainty = Certainty.Unsure;
        if (isTrusted && !hasArbitrary && ranking.IsSettled(candidate => ReferenceEquals(candidate, best)))
            certainty = Certainty.Settled;
        else if (ranking.IsFirstLikely && (!hasArbitrary || best.Map.IsUsual) && (odd.Length == 0 || evidence.Clues.Count > 0))
            certainty = Certainty.Likely;

        return new Lesson(certainty, BoardOf(whole, marks))
        {
            OtherLeds = [.. marks.OtherLeds],
            Settled = account.Settled.Count == 0 ? [] : [.. account.Settled, .. marks.Settled],
            Open = [.. account.Open, .. odd.Select(common => Account.OddDigit(best.Sheet, common)), .. marks.Doubts],
            Assumed = [.. marks.Assumptions, .. account.Unseen()],
            Disagreement = certainty == Certainty.Settled ? null : account.FindDisagreement() ?? letters.FindDisagreement(),
            Wanted = certainty == Certainty.Settled ? null : account.FindWanted(),
            ReadsWhatWasSeen = isTrusted && ranking.IsSettled(candidate => ReadsAlike(candidate, best)),
        };
    }

    private static Board BoardOf(Candidate reading, Marks marks) => new(BoardName,
    [
        .. reading.Order.Select((common, digit) => new Digit(
            [.. reading.Map.Lines.Select(line => (Led?)reading.Sheet.LedAt(common, line))], marks.Points[digit], marks.Colons[digit])),
    ]);

    private static bool ReadsAlike(Candidate one, Candidate other) => ReferenceEquals(one, other)
        || Enumerable.Range(0, one.Sheet.Evidence.Displays.Count).All(display => one.TextAt(display) == other.TextAt(display));

    // Commons whose shapes do not bear the reading out: digits that often show no numeral, and others that show many.
    private static int[] OddDigits(Candidate reading)
    {
        const int ManyNumerals = 5;
        Columns columns = reading.Columns;
        Evidence evidence = columns.Evidence;
        HashSet<int> captioned =
            [.. evidence.Clues.SelectMany(clue => clue.Displays.Where(display => clue.Matches(columns, reading.Order, display)))];
        int[] others = [.. Enumerable.Range(0, evidence.Displays.Count).Where(display => !captioned.Contains(display))];

        // Where most digits show letters, the panel shows a word, which says nothing against any one of them.
        int[] numeric = Array.FindAll(others,
            display => 2 * reading.Order.Count(common => columns.ValueAt(common, display) == Shapes.Other) <= reading.Order.Length);
        if (2 * numeric.Length < others.Length && captioned.Count == 0)
            return reading.Order;
        return [.. reading.Sheet.Commons.Where(common => reading.Order.Contains(common)
            ? numeric.Count(display => !IsExpected(common, display)) > (1 - LeastNumericShare) * numeric.Length
            : columns.Repertoire(common).Count(Shapes.IsNumeral) >= ManyNumerals && columns.NumericShare(common) > 0.5)];

        bool IsExpected(int common, int display) => columns.ValueAt(common, display) != Shapes.Other
            || captioned.Any(known => columns.ShapeAt(common, known) == columns.ShapeAt(common, display));
    }
}
