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

    public static Appearance Of(Part part, in DisplayState display)
    {
        (LedSet lit, LedSet unknown) = display.ShortingKeys == 0 ? AllGridsAtOnce(part, display) : GridByGrid(part, display);
        return new Appearance(lit, unknown, display.On, display.On == true ? display.Brightness : null) { Dimming = part.Scan.Dimming };
    }

    /// <summary>The plain way, which also follows held keys from one SEG pin to another.</summary>
    public static (LedSet Lit, LedSet Unknown) GridByGrid(Part part, in DisplayState display)
    {
        Span<ushort> lit = stackalloc ushort[LedSet.MaxGrids];
        Span<ushort> unknown = stackalloc ushort[LedSet.MaxGrids];
        for (int grid = 1; grid <= part.GridPins; grid++)
        {
            (int rowLit, int rowUnknown) = display.Leds(part, grid);
            lit[grid - 1] = (ushort)rowLit;
            unknown[grid - 1] = (ushort)rowUnknown;
        }

        return (LedSet.FromRows(lit), LedSet.FromRows(unknown));
    }

    public bool IsLit(Led? led) => led is Led some && Lit.Contains(some);

    public bool IsUnknown(Led? led) => led is Led some && Unknown.Contains(some);

    // A timeline asks after every byte.
    private static (LedSet Lit, LedSet Unknown) AllGridsAtOnce(Part part, in DisplayState display)
    {
        if (display.On == false)
            return default;
        int scanned = part.GridsIn(display.Mode);
        LedSet driven = LedSet.Block(display.DrivenSegments(part, scanned), Math.Min(scanned, part.GridPins));
        return (part.Ram.LedsOf(display.Ram) & driven, part.Ram.LedsAt(~display.KnownBytes) & driven);
    }
}
