using System.Globalization;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Waveforms;

/// <summary>A register or a RAM byte as a signal of a dump. Its value is null while unknown.</summary>
internal sealed record RegisterSignal(string Name, int Width, Func<RegisterState, int?> Read)
{
    /// <summary>The byte of RAM that it is, if it is one.</summary>
    public int? RamAddress { get; private init; }

    public static IReadOnlyList<RegisterSignal> Of(Part part) =>
    [
        .. Enumerable.Range(0, part.RamBytes).Select(address =>
            new RegisterSignal(string.Create(CultureInfo.InvariantCulture, $"RAM_{address:X2}"), 8, state => state.Display[address])
            {
                RamAddress = address,
            }),
        new("ADDRESS", 6, state => state.Address),
        new("FIXED_ADDRESS", 1, state => Bit(state.IsFixedAddress)),
        new("DISPLAY_ON", 1, state => Bit(state.Display.On)),
        new("BRIGHTNESS", 3, state => state.Display.Brightness),
        .. part.IsMultiplexed ? [new("MODE", 2, state => state.Display.Mode)] : Array.Empty<RegisterSignal>(),
    ];

    private static int? Bit(bool? flag) => flag is bool known ? (known ? 1 : 0) : null;
}
