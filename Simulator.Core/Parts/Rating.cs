using static System.FormattableString;

namespace Htm16xx.Sim.Parts;

/// <summary>One row of a datasheet's table. Each value is null where the sheet leaves its column empty.</summary>
/// <param name="Least">The minimum.</param>
/// <param name="Typical">The typical value.</param>
/// <param name="Most">The maximum.</param>
/// <param name="Condition">What it was measured under, or which pins it is of.</param>
internal readonly record struct Rating(double? Least = null, double? Typical = null, double? Most = null, string Condition = "")
{
    public bool IsRange => Least is not null && Most is not null;

    /// <summary>Such as <c>3-5.5 V, typically 5</c>.</summary>
    public string In(string unit)
    {
        string? bounds = (Least, Most) switch
        {
            (null, null) => null,
            (_, null) => Invariant($"at least {Least} {unit}"),
            (null, _) => Invariant($"at most {Most} {unit}"),
            _ => Invariant($"{Least}-{Most} {unit}"),
        };
        if (bounds is null)
            return Invariant($"{Typical} {unit}");
        return Typical is null ? bounds : Invariant($"{bounds}, typically {Typical}");
    }
}
