using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Chip;

/// <summary>Every pin's level, a bit each. A pin is 1 when it sources and 0 when it sinks. Unknown is 0 in High.</summary>
internal readonly record struct Wires(ulong High, ulong Unknown)
{
    public const int GridShift = 16;
    public const int DoutShift = 32;
    public const int BinShift = 33;
    public const int BusShift = 40;
    public const ulong Dout = 1UL << DoutShift;
    public const ulong AllGrids = 0xFFFFUL << GridShift;
    public const ulong AllSegments = (1UL << GridShift) - 1;

    public Level this[Wire wire] => (Unknown >> wire.Bit & 1) != 0 ? Level.Unknown : (High >> wire.Bit & 1) != 0 ? Level.High : Level.Low;

    public static Wires operator |(Wires left, Wires right) => new(left.High | right.High, left.Unknown | right.Unknown);
}

/// <summary>A pin's name and its bit in <see cref="Wires"/>. A shared SEG/GRID pin is two wires, one for each role.</summary>
/// <param name="Name">As in a dump.</param>
/// <param name="Bit">Its place in <see cref="Wires"/>.</param>
/// <param name="Released">The level at which the chip lets go of an open-drain output; null on other pins.</param>
internal readonly record struct Wire(string Name, int Bit, Level? Released = null)
{
    /// <summary>The bus, DOUT, SEG, GRID and BIN, in that order.</summary>
    public static IReadOnlyList<Wire> Of(Part part) =>
    [
        .. part.IsTwoWire ? [] : (Wire[])[new("STB", Wires.BusShift)], new("CLK", Wires.BusShift + 1), new("DIO", Wires.BusShift + 2),
        .. part.Protocol.TwoWire is { IsAcknowledged: false } ? [] : (Wire[])[new("DOUT", Wires.DoutShift, Level.High)],
        .. part.SegmentNumbers.Select(n => new Wire(PinName.Of("SEG", n), n - 1, part.GridsSource ? Level.High : Level.Low)),
        .. Enumerable.Range(1, part.GridPins)
            .Select(n => new Wire(PinName.Of("GRID", n), Wires.GridShift + n - 1, part.GridsSource ? Level.Low : Level.High)),
        .. Enumerable.Range(0, part.HasTouch ? 4 : 0).Select(n => new Wire(PinName.Of("BIN", n), Wires.BinShift + n)),
    ];

    public static Wire Get(IReadOnlyList<Wire> wires, string name)
    {
        foreach (Wire wire in wires)
        {
            if (wire.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                return wire;
        }

        throw new InputException($"this part has no pin '{name}'. Its pins are {string.Join(", ", wires.Select(wire => wire.Name))}.");
    }
}
