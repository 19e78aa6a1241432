using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Chip;

/// <summary>Everything that decides which LEDs light. Null is unknown.</summary>
/// <param name="Ram">Address 0 lowest; an unknown byte holds 0.</param>
/// <param name="KnownBytes">Bit n is set once address n has been written.</param>
/// <param name="On">The display switch.</param>
/// <param name="Brightness">From 0 to 7.</param>
/// <param name="Mode">Always null on a part without modes.</param>
/// <param name="ShortingKeys">Held keys that join SEG pins, as a mask of key bits.</param>
internal readonly record struct DisplayState(UInt128 Ram, int KnownBytes, bool? On, int? Brightness, int? Mode, ulong ShortingKeys = 0)
{
    /// <summary>SEG8.</summary>
    public const int KeyPinBit = 0x80;

    /// <summary>The TM1650's DP/KP pin in 7-segment mode, low from a key press to the next read; else null.</summary>
    public bool? KeyPin { get; init; }

    public byte? this[int address] => (KnownBytes >> address & 1) != 0 ? (byte)(Ram >> (8 * address)) : null;

    public byte?[] Bytes(Part part)
    {
        var bytes = new byte?[part.RamBytes];
        for (int address = 0; address < bytes.Length; address++)
            bytes[address] = this[address];
        return bytes;
    }

    /// <summary>How many grids are scanned, or null while the mode is unknown.</summary>
    public int? Grids(Part part) => part.IsMultiplexed && Mode is null ? null : part.GridsIn(Mode);

    /// <summary>The SEG pins that carry RAM. Bit n-1 is SEGn.</summary>
    public int DrivenSegments(Part part, int gridsScanned) => part.SegmentsWhileScanning(gridsScanned) & ~(KeyPin is null ? 0 : KeyPinBit);

    /// <summary>The SEG pins that are high, and those that may be, in a grid's slot with the display on. Bit n-1 is SEGn.</summary>
    /// <param name="part">The part.</param>
    /// <param name="grid">From 1.</param>
    /// <param name="gridsScanned">In the frame concerned.</param>
    public (int High, int Unknown) Row(Part part, int grid, int gridsScanned)
    {
        int pins = DrivenSegments(part, gridsScanned);
        int high = part.Ram.RowOf(Ram, grid) & pins;
        int unknown = part.Ram.RowBitsAt(~KnownBytes, grid) & pins;
        if (ShortingKeys == 0)
            return (high, unknown);
        high = part.Keys.Spread(high, ShortingKeys);
        return (high, part.Keys.Spread(unknown, ShortingKeys) & ~high);
    }

    /// <summary>The LEDs of a grid that light, and those that may. A display not known to be off counts as on.</summary>
    public (int Lit, int Unknown) Leds(Part part, int grid)
    {
        int scanned = part.GridsIn(Mode);
        return On == false || grid > Math.Min(scanned, part.GridPins) ? (0, 0) : Row(part, grid, scanned);
    }
}
