using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Vectors;

/// <summary>One display that a golden vector expects.</summary>
/// <param name="Lines">Its expectations, which stand together in the file.</param>
/// <param name="Recorded">What the vector's traffic shows at those lines.</param>
internal sealed record GoldenDisplay(List<DisplayExpectation> Lines, Appearance Recorded)
{
    public int FirstLine => Lines[0].Line;

    /// <summary>Equality, but for the brightness of a display that is off.</summary>
    public static bool AreAlike(Appearance a, Appearance b) => a == b || (a.On == false && b.On == false);

    public static string Describe(Board board, Appearance shown)
    {
        if (shown.On == false)
            return "display off";
        string leds = LedList.LitIn(board, shown) is { IsEmpty: false } lit ? $", leds {LedList.Write(board, lit)}" : "";
        string brightness = shown.Brightness is int level ? $", brightness {level}" : ", never switched on or off";
        return Words.Quote(board.Read(shown).Text) + leds + brightness;
    }

    /// <summary>
    /// How what is shown differs from this display; null if it does not. The lines decide. Text cannot tell every shape apart, so the
    /// recorded LEDs and brightness must be matched too, except where the lines were edited to say something else.
    /// </summary>
    public (int Line, Mismatch Mismatch)? Difference(Appearance shown, Board board)
    {
        foreach (DisplayExpectation line in Lines)
        {
            if (line.CheckShown(shown) is Mismatch mismatch)
                return (line.Line, mismatch);
        }

        bool wasEdited = Lines.Any(line => !line.IsOfBrightness && line.CheckShown(Recorded) is not null);
        Appearance wanted = Lines.Any(line => line.IsOfBrightness) ? Recorded with { Brightness = shown.Brightness } : Recorded;
        if (wasEdited || AreAlike(wanted, shown))
            return null;
        Mismatch difference = wanted.Lit == shown.Lit || wanted.On != shown.On
            ? new Mismatch("display", Describe(board, wanted), Describe(board, shown))
            : new Mismatch("segments", LitOnlyIn(wanted, shown), LitOnlyIn(shown, wanted));
        return (FirstLine, difference with { Panels = (board.Read(wanted), board.Read(shown)) });

        string LitOnlyIn(Appearance one, Appearance other) =>
            $"{Describe(board, one)}; lit only here: {LedList.Write(board, one.Lit & ~other.Lit)}";
    }
}
