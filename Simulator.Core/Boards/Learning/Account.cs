namespace Htm16xx.Sim.Boards.Learning;

/// <summary>Puts into words what a ranking settles, what it leaves open, and what would decide.</summary>
internal sealed class Account
{
    public const string ManyNumerals = "more different numbers, with most of the numerals 0 to 9 among them";

    private const int MostContenders = 64;
    private const int MostDisplaysCompared = 256;
    private const int MostTexts = 5;

    private readonly Ranking ranking;
    private readonly LetterDigits letters;
    private readonly Candidate best;
    private readonly Sheet sheet;
    private readonly Candidate[] contenders;
    private readonly int[] openSegments;
    private readonly bool isOrderSettled;

    public Account(Ranking ranking, LetterDigits letters)
    {
        this.ranking = ranking;
        this.letters = letters;
        best = ranking.Candidates[0];
        sheet = best.Sheet;
        contenders = [.. ranking.Contenders.Take(MostContenders)];
        openSegments = [.. Enumerable.Range(0, Shapes.Segments).Where(segment => best.Map.IsArbitrary(segment)
            || !IsSettled(candidate => candidate.Map.Lines[segment] == best.Map.Lines[segment]))];
        isOrderSettled = IsSettled(candidate => candidate.Order.SequenceEqual(best.Order));
        if (!IsSettled(_ => true))
        {
            Open.Add("Too few different displays were seen to tell digits from other LEDs.");
            return;
        }

        string pin = sheet.Kind == CommonPin.Grid ? "GRID" : "SEG";
        Settled.Add($"Each digit is on a {pin} pin (common {(sheet.IsCommonAnode ? "anode" : "cathode")}).");
        DescribeDigits();
        DescribeLetters();
        DescribeSegments();
    }

    public List<string> Settled { get; } = [];

    public List<string> Open { get; } = [];

    public static string WhyNothingFits(Evidence evidence)
    {
        if (evidence.Displays.Count == 0)
            return "Nothing was ever lit.";
        if (evidence.Clues.FirstOrDefault(clue => clue.Displays.Length == 0) is Clue dark)
            return $"Nothing was lit when the panel is said to show \"{dark.Caption.Text}\".";
        if (evidence.Clues.Count == 0)
            return "No wiring of seven-segment digits makes numerals of what was lit.";
        return "No wiring of seven-segment digits reads as the given texts, or they light too few segments. "
            + "Check each text, and which capture and time it belongs to.";
    }

    public static string OddDigit(Sheet sheet, int common) =>
        $"{sheet.CommonName(common)} shows both numerals and other shapes. It may be wired unlike the other digits.";

    /// <summary>What no evidence could speak of: digits that never showed a numeral.</summary>
    public IEnumerable<string> Unseen()
    {
        if (Settled.Count == 0)
            yield break;
        int[] others = [.. sheet.AllCommons.Except(best.Order)];
        foreach (int common in letters.Commons.Except(letters.Doubtful).Where(common => common != letters.Sign))
            yield return $"{sheet.CommonName(common)} is left as LEDs, though it could be a digit that showed only letters or a sign.";
        int[] dark = Array.FindAll(others, common => sheet.LitLinesOf(common) == 0);
        if (dark.Length > 0)
            yield return $"Nothing lit on {Names(dark)}. A digit there would be missing from the text.";
    }

    /// <summary>The display that divides the contenders into the most readings.</summary>
    public Disagreement? FindDisagreement()
    {
        int count = sheet.Evidence.Displays.Count;
        int stride = (count / MostDisplaysCompared) + 1;
        (int display, string[] texts) = Enumerable.Range(0, count).Where(each => each % stride == 0)
            .Select(each => (each, Texts: contenders.Select(candidate => candidate.TextAt(each)).Distinct().ToArray()))
            .MaxBy(each => each.Texts.Length);
        (int capture, SimTime time) = sheet.Evidence.FirstSeen[display];
        return texts.Length > 1 ? new Disagreement(capture, time, [.. texts.Take(MostTexts)]) : null;
    }

    public string FindWanted()
    {
        if (Settled.Count == 0 || openSegments.Length > Shapes.Segments / 2)
            return ManyNumerals;
        List<string> wanted = [];
        if (openSegments.Length > 0)
            wanted.Add($"a display with a {"0123456789".MaxBy(Separation)} in it");
        if (!isOrderSettled)
        {
            wanted.Add(sheet.Evidence.Clues.Count == 0
                ? "a number that carries into its first digit, as from 999 to 1000 or from 12:59 to 13:00"
                : "a display whose digits all differ, with its text");
        }

        if (letters.Doubtful.Length > 0)
            wanted.Add($"a display that lights {Names(letters.Doubtful)}, with its text");
        return wanted.Count == 0 ? "any display, with its text" : string.Join("; and ", wanted);
    }

    private static char Letter(int segment) => (char)('a' + segment);

    private bool IsSettled(Func<Candidate, bool> holds) => ranking.IsSettled(candidate => candidate.Sheet == sheet && holds(candidate));

    private string Names(IEnumerable<int> commons) => string.Join(", ", commons.Select(sheet.CommonName));

    // How many of the contenders a numeral would tell apart. Lighting a segment that never lit counts for more.
    private int Separation(char numeral)
    {
        int shape = Glyphs.ShapeOf(numeral);
        int[] lit = [.. Enumerable.Range(0, Shapes.Segments).Where(segment => (shape >> segment & 1) != 0)];
        return contenders.Select(candidate => lit.Sum(segment => 1 << candidate.Map.Lines[segment])).Distinct().Count()
            + (MostContenders * lit.Count(best.Map.IsArbitrary));
    }

    private void DescribeDigits()
    {
        if (isOrderSettled)
        {
            Settled.Add($"The digits, from left to right: {Names(best.Order)}.");
            return;
        }

        int[] sure = [.. best.Order.Where(common => IsSettled(candidate => candidate.Order.Contains(common))).Order()];
        int[] unsure = [.. contenders.Where(each => each.Sheet == sheet).SelectMany(each => each.Order).Distinct().Except(sure).Order()];
        if (sure.Length > 0)
            Settled.Add($"These are digits: {Names(sure)}.");
        if (unsure.Length > 0)
            Open.Add($"Digit or other LEDs: {Names(unsure)}.");
        Open.Add($"The order of the digits. The likeliest is {Names(best.Order)}.");
    }

    private void DescribeLetters()
    {
        if (letters.Sign is int sign)
            Settled.Add($"Before them is {sheet.CommonName(sign)}, which shows the minus sign.");
        foreach (int common in letters.Doubtful)
            Open.Add($"{sheet.CommonName(common)} showed only letters or a minus sign. It is left as LEDs, but it could be a digit.");
    }

    private void DescribeSegments()
    {
        string Wiring(IEnumerable<int> segments) =>
            string.Join(' ', segments.Select(segment => $"{Letter(segment)}={sheet.LineName(best.Map.Lines[segment])}"));

        if (openSegments.Length < Shapes.Segments)
            Settled.Add($"Segments: {Wiring(Enumerable.Range(0, Shapes.Segments).Except(openSegments))}.");
        if (openSegments.Length > 0)
            Open.Add($"The lines of segments {string.Join(", ", openSegments.Select(Letter))}. The likeliest are {Wiring(openSegments)}.");
    }
}
