using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Vectors;

/// <summary>What a vector's own traffic changes more than once between two displays. A capture may flicker there as well.</summary>
internal readonly record struct Unsteadiness(LedSet Leds, bool Brightness)
{
    public static Unsteadiness operator |(Unsteadiness a, Unsteadiness b) => new(a.Leds | b.Leds, a.Brightness || b.Brightness);

    public static Unsteadiness operator &(Unsteadiness a, Unsteadiness b) => new(a.Leds & b.Leds, a.Brightness && b.Brightness);

    /// <summary>What one step changes.</summary>
    public static Unsteadiness Between(Appearance a, Appearance b) => new(a.Lit ^ b.Lit, a.Brightness != b.Brightness);
}
