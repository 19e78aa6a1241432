namespace Htm16xx.Sim.Boards.Learning;

/// <summary>
/// Judges the commons that a reading leaves out though they showed only letters or a minus sign. The search finds digits by their
/// numerals, and without these -5 would read as 5, and E1 as 1.
/// </summary>
internal sealed class LetterDigits
{
    private const string Units = "CF\u00b0";

    private readonly Candidate reading;
    private readonly Columns columns;
    private readonly int[] displays;

    public LetterDigits(Candidate reading)
    {
        this.reading = reading;
        columns = reading.Columns;
        displays = [.. Enumerable.Range(0, columns.Evidence.Displays.Count)];
        Commons = [.. reading.Sheet.Commons.Except(reading.Order).Where(ShowsOnlyLetters).Where(common => !IsDeniedByCaption(common))];
        int[] open = Array.FindAll(Commons, common => !IsUnit(common) && !IsIconLikeMinus(common));
        if (Array.FindAll(open, IsProvenSign) is [int sign])
            Sign = sign;
        Doubtful = Array.FindAll(open, common => common != Sign);
    }

    /// <summary>All that no caption rules out.</summary>
    public int[] Commons { get; }

    /// <summary>The one that is known to be a minus sign before the other digits.</summary>
    public int? Sign { get; }

    /// <summary>Those that would change what the text means if they were digits. A unit would not.</summary>
    public int[] Doubtful { get; }

    /// <summary>The first display whose text would decide a doubtful one.</summary>
    public Disagreement? FindDisagreement()
    {
        if (Doubtful is not [int common, ..])
            return null;
        int display = displays.First(each => IsLit(common, each));
        (int capture, SimTime time) = columns.Evidence.FirstSeen[display];
        string text = reading.TextAt(display);
        return new Disagreement(capture, time, [text, GlyphAt(common, display) + text]);
    }

    private char GlyphAt(int common, int display) => Glyphs.Read(columns.ShapeAt(common, display));

    private bool IsLit(int common, int display) => columns.ShapeAt(common, display) != 0;

    private bool IsMinus(int common, int display) => GlyphAt(common, display) == '-';

    private long? NumberAt(int display) => long.TryParse(reading.TextAt(display), null, out long number) ? number : null;

    private bool ShowsOnlyLetters(int common) => columns.Repertoire(common).Where(shape => shape != 0).ToArray() is { Length: > 0 } shapes
        && shapes.All(shape => Shapes.IsUsualLetter(shape) || Glyphs.Read(shape) == '-');

    private bool IsDeniedByCaption(int common) => columns.Evidence.Clues.Any(
        clue => clue.Displays.Where(display => clue.Matches(columns, reading.Order, display)).All(display => IsLit(common, display)));

    private bool IsUnit(int common) => displays.All(display => Units.Contains(GlyphAt(common, display), StringComparison.Ordinal));

    // The numbers on the other digits, without the minus and with it, each time that it came or went.
    private IEnumerable<(long Without, long With)> Flips(int common)
    {
        foreach ((int from, int to) in columns.Evidence.Changes)
        {
            if (IsMinus(common, from) != IsMinus(common, to) && NumberAt(from) is long before && NumberAt(to) is long after)
                yield return IsMinus(common, to) ? (before, after) : (after, before);
        }
    }

    // A reading changes its sign near zero, and an icon at any time.
    private bool IsIconLikeMinus(int common)
    {
        const int NearZero = 2;
        return Flips(common).Any(flip => Math.Min(flip.Without, flip.With) > NearZero * Math.Max(1, Math.Abs(flip.With - flip.Without)));
    }

    // The minus moves over from the next digit, as from -9 to -10, or comes as a positive reading goes through zero.
    private bool IsProvenSign(int common)
    {
        (long Without, long With)[] flips = [.. Flips(common)];
        bool wasPositive = displays.Any(display => !IsLit(common, display) && NumberAt(display) > 0);
        return flips.Length > 0 && flips.All(flip => flip.With > 0 && (flip.Without < 0 || (flip.Without == 0 && wasPositive)));
    }
}
