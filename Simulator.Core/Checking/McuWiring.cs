using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Firmware;
using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Checking;

/// <summary>What an MCU does with all its pins.</summary>
internal struct McuPorts
{
    /// <summary>An output's level; for an input, whether its pull-up is on.</summary>
    public PinSet Bits;
    public PinSet Outputs;

    /// <summary>The outputs that the SPI peripheral drives.</summary>
    public PinSet Peripheral;
}

/// <summary>What the chips make of a read of one port. Each mask has a bit for each pin.</summary>
internal struct PortAnswer
{
    /// <summary>The pins that are on a chip's line.</summary>
    public int OnLines;
    public int Low;

    /// <summary>The levels could change, or another read be judged, before the MCU next moves a pin.</summary>
    public bool MayChange;
}

/// <summary>The wires between an MCU and one chip.</summary>
internal sealed class McuWiring
{
    private readonly ChipModel chip;

    // A chip that is also tried as other parts answers only as the likeliest.
    private readonly bool isHeard;
    private readonly (McuPin From, ulong To)[] driven;
    private readonly ulong drivenPins;
    private readonly McuPin keyPin;
    private readonly McuPin? touchPin;

    // DIO is on MOSI, so MISO is taken to be on it too while the peripheral is at work.
    private readonly SpiPins? spi;

    // The MCU drives DIO through a resistor and reads it on another pin, so its high is no more than a pull-up.
    private readonly bool hasResistor;
    private LineDrive last;

    public McuWiring(CapturedChip wired, Mcu mcu)
    {
        BusSignals signals = wired.Signals;
        chip = wired.Model;
        isHeard = !wired.IsDouble;
        driven = [.. signals.InPinOrder.Index()
            .Where(pin => pin.Item.Channel is not null && (1UL << pin.Index) is not (Pins.Dout or Pins.Bin3))
            .Select(pin => (PinOf(pin.Item.Channel!), 1UL << pin.Index))];
        drivenPins = driven.Aggregate(Pins.DioDrivenHigh, (all, route) => all | route.To);
        last = new LineDrive(Pins.Idle & drivenPins, Pins.Idle & drivenPins);
        keyPin = PinOf(signals.Dout ?? signals.Dio!);
        touchPin = signals.Bin3 is null ? null : PinOf(signals.Bin3);
        hasResistor = signals.Dout is not null;
        if (mcu.Spi is SpiPins own && own.Sck == PinOf(signals.Clk!) && own.Mosi == keyPin && !Wired.Contains(own.Miso))
            spi = own;
    }

    public IEnumerable<McuPin> Wired => driven.Select(route => route.From).Concat(Asked);

    /// <summary>The pins on which the chip may answer.</summary>
    public IEnumerable<McuPin> Asked => new McuPin?[] { keyPin, touchPin, spi?.Miso }.OfType<McuPin>();

    /// <summary>What had to be assumed about the wires.</summary>
    public string? Note { get; private set; }

    public static McuPin PinOf(Channel channel) => McuPin.FromNumber(channel.Index);

    /// <summary>Gives the chip the MCU's pins as they now are. False means that none of its own changed.</summary>
    public bool Drive(SimTime time, in McuPorts ports)
    {
        ulong levels = 0;
        ulong released = 0;
        ulong pulledUp = 0;
        foreach ((McuPin from, ulong pin) in driven)
        {
            bool isOutput = ports.Outputs.Has(from);
            bool isSet = ports.Bits.Has(from);
            levels |= isSet || !isOutput ? pin : 0;
            released |= isOutput ? 0 : pin;
            pulledUp |= isSet && !isOutput ? pin : 0;
        }

        if (ports.Bits.Has(keyPin) && !ports.Outputs.Has(keyPin))
            pulledUp |= chip.KeyRead.KeyLine;
        if ((levels & ~released & Pins.Dio) != 0 && !hasResistor && !IsOnSpi(ports))
            levels |= Pins.DioDrivenHigh;
        var drive = new LineDrive(levels, released, pulledUp);
        if (drive == last)
            return false;
        last = drive;
        chip.Drive(time, drivenPins, drive);
        return true;
    }

    /// <summary>Adds this chip's part to the answer to a read.</summary>
    public void Answer(SimTime time, in McuEvent read, in McuPorts ports, ref PortAnswer answer)
    {
        int port = read.Port;
        int wanted = read.Bits;
        int MaskOf(McuPin? pin) => pin?.Port == port ? pin.Value.Mask & wanted : 0;

        chip.AdvanceTo(time);
        int misoMask = IsOnSpi(ports) ? MaskOf(spi!.Miso) : 0;
        int keyMask = MaskOf(keyPin) | misoMask;
        int touchMask = MaskOf(touchPin);
        answer.OnLines |= keyMask | touchMask;
        if (keyMask != 0 && !chip.Sample(time) && isHeard)
            answer.Low |= keyMask;
        if (touchMask != 0 && !chip.TouchPort.IsBin3High && isHeard)
            answer.Low |= touchMask;
        answer.MayChange |= chip.Port.IsReading || time < chip.Port.OutputSettlesAt || touchMask != 0
            || chip.Lines is { NextEvent: not long.MaxValue };
        if (misoMask != 0 && chip.Port.IsReading)
            Note ??= $"Keys are read by SPI, so DIO is taken to be on MISO ({spi!.Miso}), and on MOSI ({spi.Mosi}) through a resistor.";
    }

    private bool IsOnSpi(in McuPorts ports) => spi is not null && ports.Peripheral.Has(spi.Sck);
}
