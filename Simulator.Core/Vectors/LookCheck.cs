using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Vectors;

/// <summary>
/// What one line expects the eye to see. Asking is cheap, because a capture asks at every step of every refresh, and two lines that say
/// the same are equal.
/// </summary>
internal abstract record LookCheck
{
    public abstract bool Holds(in Appearance look);

    public Mismatch? Check(in Appearance look) => Holds(look) ? null : Explain(look);

    protected abstract Mismatch Explain(in Appearance look);
}

/// <param name="On">Null for unknown.</param>
internal sealed record ExpectedSwitch(bool? On) : LookCheck
{
    public override bool Holds(in Appearance look) => look.On == On;

    protected override Mismatch Explain(in Appearance look) => new("display", Word(On), Word(look.On));

    private static string Word(bool? on) => on switch { true => "on", false => "off", _ => ExpectSyntax.Unknown };
}

/// <param name="Level">Null for unknown.</param>
internal sealed record ExpectedBrightness(int? Level) : LookCheck
{
    public override bool Holds(in Appearance look) => look.Brightness == Level;

    protected override Mismatch Explain(in Appearance look) =>
        new("brightness", ExpectSyntax.Number(Level), ExpectSyntax.Number(look.Brightness));
}

internal sealed record ExpectedLeds(LedSet Lit, LedList Names) : LookCheck
{
    public override bool Holds(in Appearance look) => Names.LitIn(look) == Lit;

    protected override Mismatch Explain(in Appearance look) => new("leds", Names.Write(Lit), Names.Write(Names.LitIn(look)));
}
