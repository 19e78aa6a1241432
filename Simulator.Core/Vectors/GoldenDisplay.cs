using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Vectors;

/// <summary>One display that a golden vector expects. Two are equal if they ask the same of a capture, wherever their lines are.</summary>
internal sealed class GoldenDisplay(Appearance recorded) : IEquatable<GoldenDisplay>
{
    // A recording gives a display at most three lines.
    private readonly List<(int Number, LookCheck Look)> lines = new(3);
    private bool hasBrightnessLine;
    private bool wasEdited;
    private bool acceptsRecorded = true;

    /// <summary>What the vector's traffic shows at its lines.</summary>
    public Appearance Recorded => recorded;

    public int FirstLine => lines[0].Number;

    public int LastLine => lines[^1].Number;

    /// <summary>Equality, but for the brightness of a display that is off.</summary>
    public static bool AreAlike(in Appearance a, in Appearance b) => a == b || (a.On == false && b.On == false);

    public static string Describe(LedList names, Appearance shown)
    {
        if (shown.On == false)
            return "display off";
        string leds = names.LitIn(shown) is { IsEmpty: false } lit ? $", leds {names.Write(lit)}" : "";
        string brightness = shown.Brightness is int level ? $", brightness {level}" : ", never switched on or off";
        return Words.Quote(names.Board.Read(shown).Text) + leds + brightness;
    }

    /// <summary>Takes the next of its expectations, which stand together in the file.</summary>
    public void Add(DisplayExpectation line)
    {
        lines.Add((line.Line, line.Look));
        bool holds = line.Look.Holds(recorded);
        bool isOfBrightness = line.Look is ExpectedBrightness;
        acceptsRecorded &= holds;
        hasBrightnessLine |= isOfBrightness;
        wasEdited |= !holds && !isOfBrightness;
    }

    /// <summary>
    /// The lines decide. Text cannot tell every shape apart, so the recorded LEDs and brightness must be matched too, except where the
    /// lines were edited to say something else.
    /// </summary>
    public bool Accepts(in Appearance shown)
    {
        if (shown == recorded)
            return acceptsRecorded;
        if (!wasEdited && !AreAlike(WantedOf(shown), shown))
            return false;
        foreach ((_, LookCheck look) in lines)
        {
            if (!look.Holds(shown))
                return false;
        }

        return true;
    }

    /// <summary>Why it does not accept what is shown; null if it does.</summary>
    public (int Line, Mismatch Mismatch)? Difference(Appearance shown, LedList names)
    {
        if (Accepts(shown))
            return null;
        foreach ((int number, LookCheck look) in lines)
        {
            if (look.Check(shown) is Mismatch mismatch)
                return (number, mismatch);
        }

        Appearance wanted = WantedOf(shown);
        Mismatch difference = wanted.Lit == shown.Lit || wanted.On != shown.On
            ? new Mismatch("display", Describe(names, wanted), Describe(names, shown))
            : new Mismatch("segments", LitOnlyIn(wanted, shown), LitOnlyIn(shown, wanted));
        return (FirstLine, difference with { Panels = (names.Board.Read(wanted), names.Board.Read(shown)) });

        string LitOnlyIn(Appearance one, Appearance other) => $"{Describe(names, one)}; lit only here: {names.Write(one.Lit & ~other.Lit)}";
    }

    public bool Equals(GoldenDisplay? other) =>
        other?.Recorded == recorded && lines.Select(line => line.Look).SequenceEqual(other.lines.Select(line => line.Look));

    public override bool Equals(object? obj) => Equals(obj as GoldenDisplay);

    public override int GetHashCode() => lines.Aggregate(recorded.GetHashCode(), (hash, line) => HashCode.Combine(hash, line.Look));

    private Appearance WantedOf(in Appearance shown) => hasBrightnessLine ? recorded with { Brightness = shown.Brightness } : recorded;
}
