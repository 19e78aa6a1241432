namespace Htm16xx.Sim.Firmware;

/// <summary>An AVR that simavr has.</summary>
/// <param name="Name">As avr-gcc spells it.</param>
/// <param name="Core">simavr's name for it.</param>
/// <param name="FlashBytes">The size of its program memory.</param>
/// <param name="RamEnd">Its last RAM address, at which start-up code puts the stack.</param>
/// <param name="PinNames">Its port pins, as for <see cref="McuPin.List"/>.</param>
/// <param name="SpiNames">SCK, MOSI and MISO; null when it has no SPI peripheral.</param>
internal sealed record Mcu(string Name, string Core, int FlashBytes, int RamEnd, string PinNames, string? SpiNames)
{
    /// <summary>SCL and SDA; null when it has no TWI peripheral.</summary>
    public string? TwiNames { get; init; }

    public (McuPin Scl, McuPin Sda)? Twi => TwiNames is not null && McuPin.List(TwiNames) is [var scl, var sda] ? (scl, sda) : null;

    public IReadOnlyList<McuPin> Pins => McuPin.List(PinNames);

    public SpiPins? Spi => SpiNames is not null && McuPin.List(SpiNames) is [var sck, var mosi, var miso] ? new(sck, mosi, miso) : null;
}

internal sealed record SpiPins(McuPin Sck, McuPin Mosi, McuPin Miso);

/// <summary>An Arduino board, which gives its MCU's pins numbers.</summary>
/// <param name="Name">Such as <c>uno</c>.</param>
/// <param name="Mcu">Its MCU's name.</param>
/// <param name="PinNames">The pins in the order of their numbers, as for <see cref="McuPin.List"/>.</param>
/// <param name="FirstAnalog">The number of A0.</param>
internal sealed record ArduinoBoard(string Name, string Mcu, string PinNames, int FirstAnalog)
{
    /// <summary>The pin that a sketch calls <c>7</c>, <c>D7</c> or <c>A0</c>; null when there is none.</summary>
    public McuPin? Find(string text)
    {
        int? number = Parts.PinName.Number(text, "") ?? Parts.PinName.Number(text, "D") ?? FirstAnalog + Parts.PinName.Number(text, "A");
        McuPin[] pins = McuPin.List(PinNames);
        return number < pins.Length ? pins[number.Value] : null;
    }
}
