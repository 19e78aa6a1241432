using Htm16xx.Sim.Device;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.ThreeWire;

namespace Htm16xx.Sim;

/// <summary>
/// Drives a chip as an SPI peripheral does, with STB on a plain output, and MISO on the line that carries the keys. Wrong settings give
/// findings. Each call starts at the chip's present time, so <see cref="VirtualChip.Advance"/> makes a gap between two transfers.
/// </summary>
public sealed class SpiHost
{
    private readonly VirtualChip chip;
    private readonly BusHost strobe;
    private readonly SpiMaster master;

    /// <summary>Creates a host. It moves no pin yet.</summary>
    /// <param name="chip">The chip.</param>
    /// <param name="mode">From 0 to 3. The chips are made for 3.</param>
    /// <param name="bitOrder">Which bit goes first. The chips take the lowest.</param>
    /// <param name="rateHz">The clock, from 1 Hz to 100 MHz.</param>
    /// <exception cref="InputException">It is a two-wire part.</exception>
    public SpiHost(VirtualChip chip, int mode, BitOrder bitOrder, long rateHz)
    {
        ArgumentNullException.ThrowIfNull(chip);
        if (mode is < 0 or > SpiMaster.LastMode)
            throw new ArgumentOutOfRangeException(nameof(mode), "The mode must be from 0 to 3.");
        if (!Enum.IsDefined(bitOrder))
            throw new ArgumentOutOfRangeException(nameof(bitOrder), "The bit order must be Lsb or Msb.");
        if (rateHz is < 1 or > SpiMaster.FastestRateHz)
            throw new ArgumentOutOfRangeException(nameof(rateHz), "The rate must be from 1 Hz to 100 MHz.");
        if (chip.Model.Part.IsTwoWire)
            throw new InputException($"{chip.PartName} is a two-wire part, and the SPI host is for parts with STB. Drive its pins.");
        this.chip = chip;
        strobe = new BusHost(chip);
        master = new SpiMaster(mode, bitOrder == BitOrder.Msb, rateHz);
    }

    /// <summary>MOSI is on DIO with no resistor between, so its high fights the chip in a key read.</summary>
    public bool MosiIsDirect { get; init; }

    internal SimTime ByteTime => master.ByteTime;

    /// <summary>Puts CLK at the mode's idle level, and lowers STB 2 us later.</summary>
    public void Select()
    {
        IdlePins();
        strobe.Select();
    }

    /// <summary>Raises STB after 2 us, and lets go of DIO.</summary>
    public void Deselect() => strobe.Deselect();

    /// <summary>Full duplex: sends bytes, and returns what the line carried meanwhile. Send FF to read keys.</summary>
    public byte[] Transfer(params ReadOnlySpan<byte> bytes)
    {
        ChipPins pins = IdlePins();
        var received = new byte[bytes.Length];
        for (int index = 0; index < bytes.Length; index++)
            received[index] = master.Exchange(pins, bytes[index]);
        return received;
    }

    /// <summary>Half duplex, as a peripheral's three-wire mode: lets go of DIO, and clocks bytes in.</summary>
    public byte[] Read(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ChipPins pins = IdlePins();
        var received = new byte[count];
        for (int index = 0; index < count; index++)
            received[index] = master.Exchange(pins, sent: null);
        return received;
    }

    private ChipPins IdlePins()
    {
        var pins = new ChipPins(chip, hasResistor: !MosiIsDirect);
        pins.SetPin(Pins.Clk, master.IdlesHigh);
        return pins;
    }
}
