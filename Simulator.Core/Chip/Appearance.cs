using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Chip;

/// <summary>What an eye would see, whatever the board. Two states that look alike are equal here.</summary>
/// <param name="Lit">A bit for each LED, laid out as the RAM.</param>
/// <param name="Unknown">LEDs that may be lit.</param>
/// <param name="On">Null while unknown.</param>
/// <param name="Brightness">From 0 to 7; null while unknown, and while the display is off.</param>
internal readonly record struct Appearance(UInt128 Lit, UInt128 Unknown, bool? On, int? Brightness)
{
    public static Appearance Of(Part part, DisplayState display)
    {
        UInt128 lit = 0, unknown = 0;
        for (int grid = part.GridPins; grid >= 1; grid--)
        {
            (int rowLit, int rowUnknown) = display.Leds(part, grid);
            (lit, unknown) = (lit << 16 | (uint)rowLit, unknown << 16 | (uint)rowUnknown);
        }

        return new Appearance(lit, unknown, display.On, display.On == true ? display.Brightness : null);
    }

    public static UInt128 BitOf(Led led) => UInt128.One << ((16 * (led.Grid - 1)) + led.Segment - 1);

    public bool IsLit(Led? led) => led is Led some && (Lit & BitOf(some)) != 0;

    public bool IsUnknown(Led? led) => led is Led some && (Unknown & BitOf(some)) != 0;
}
