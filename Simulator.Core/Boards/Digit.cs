using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards;

/// <summary>A digit of a board.</summary>
/// <param name="Segments">In the order of its <see cref="DigitKind"/>; null where there is no LED.</param>
/// <param name="Point">A point after the digit.</param>
/// <param name="Colon">A colon after the digit.</param>
internal sealed record Digit(IReadOnlyList<Led?> Segments, Led? Point = null, Led? Colon = null)
{
    public DigitKind Kind { get; } = DigitKind.All.First(kind => kind.Count == Segments.Count);

    public IEnumerable<Led> Leds => Segments.Append(Point).Append(Colon).OfType<Led>();

    /// <summary>Bit n is set when the nth segment is among the LEDs.</summary>
    public int ShapeIn(LedSet leds)
    {
        int shape = 0;
        for (int segment = 0; segment < Segments.Count; segment++)
            shape |= Segments[segment] is Led led && leds.Contains(led) ? 1 << segment : 0;
        return shape;
    }

    public char GlyphIn(Appearance look) => ShapeIn(look.Unknown) != 0 ? Glyphs.Unknown : Kind.Read(ShapeIn(look.Lit));
}
