using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Chip;

/// <summary>What an eye would see, whatever the board. Two states that look alike are equal here.</summary>
/// <param name="Lit">LEDs known to be lit.</param>
/// <param name="Unknown">LEDs that may be lit.</param>
/// <param name="On">Null while unknown.</param>
/// <param name="Brightness">From 0 to 7; null while unknown, and while the display is off.</param>
internal readonly record struct Appearance(LedSet Lit, LedSet Unknown, bool? On, int? Brightness)
{
    /// <summary>What the brightness means.</summary>
    public Dimming Dimming { get; init; } = Dimming.Titan;

    public static Appearance Of(Part part, DisplayState display)
    {
        Span<ushort> lit = stackalloc ushort[LedSet.MaxGrids];
        Span<ushort> unknown = stackalloc ushort[LedSet.MaxGrids];
        for (int grid = 1; grid <= part.GridPins; grid++)
        {
            (int rowLit, int rowUnknown) = display.Leds(part, grid);
            lit[grid - 1] = (ushort)rowLit;
            unknown[grid - 1] = (ushort)rowUnknown;
        }

        return new Appearance(LedSet.FromRows(lit), LedSet.FromRows(unknown), display.On, display.On == true ? display.Brightness : null)
        {
            Dimming = part.Scan.Dimming,
        };
    }

    public bool IsLit(Led? led) => led is Led some && Lit.Contains(some);

    public bool IsUnknown(Led? led) => led is Led some && Unknown.Contains(some);
}
