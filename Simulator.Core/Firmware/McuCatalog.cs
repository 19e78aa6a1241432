namespace Htm16xx.Sim.Firmware;

/// <summary>The MCUs that can be run, and the Arduino boards that carry them.</summary>
internal static class McuCatalog
{
    private const int Kilobyte = 1024;
    private const string Mega8Pins = "PB0-7 PC0-6 PD0-7";
    private const string Mega8Spi = "PB5 PB3 PB4";
    private const string Mega16Pins = "PA0-7 PB0-7 PC0-7 PD0-7";
    private const string Mega16Spi = "PB7 PB5 PB6";
    private const string Mega128Pins = Mega16Pins + " PE0-7 PF0-7 PG0-5";
    private const string Mega128Spi = "PB1 PB2 PB3";
    private const string Mega1280Pins = Mega128Pins + " PH0-7 PJ0-7 PK0-7 PL0-7";
    private const string UnoNumbers = "PD0-7 PB0-5 PC0-5";
    private const string MegaNumbers = "PE0-1 PE4-5 PG5 PE3 PH3-6 PB4-7 PJ1-0 PH1-0 PD3-0 PA0-7 PC7-0 PD7 PG2-0 PL7-0 PB3-0 PF0-7 PK0-7";
    private const string LeonardoNumbers =
        "PD2-3 PD1-0 PD4 PC6 PD7 PE6 PB4-7 PD6 PC7 PB3 PB1-2 PB0 PF7-4 PF1-0 PD4 PD7 PB4-6 PD6 PD5";

    /// <summary>Of those that start-up code cannot tell apart, the likeliest is first.</summary>
    public static IReadOnlyList<Mcu> All { get; } =
    [
        .. Family("atmega328p atmega328", 32, 0x8FF, Mega8Pins, Mega8Spi),
        .. Family("atmega2560", 256, 0x21FF, Mega1280Pins, Mega128Spi),
        .. Family("atmega32u4", 32, 0xAFF, "PB0-7 PC6-7 PD0-7 PE2 PE6 PF0-1 PF4-7", Mega128Spi),
        .. Family("attiny85", 8, 0x25F, "PB0-5", null),
        .. Family("atmega168 atmega168a atmega168p atmega168pa", 16, 0x4FF, Mega8Pins, Mega8Spi),
        .. Family("atmega88 atmega88a atmega88p atmega88pa", 8, 0x4FF, Mega8Pins, Mega8Spi),
        .. Family("atmega48 atmega48a atmega48p atmega48pa", 4, 0x2FF, Mega8Pins, Mega8Spi),
        .. Family("atmega8 atmega8a", 8, 0x45F, Mega8Pins, Mega8Spi),
        .. Family("atmega16 atmega16a", 16, 0x45F, Mega16Pins, Mega16Spi),
        .. Family("atmega32 atmega32a", 32, 0x85F, Mega16Pins, Mega16Spi),
        .. Family("atmega644 atmega644a atmega644p atmega644pa", 64, 0x10FF, Mega16Pins, Mega16Spi),
        .. Family("atmega1284p atmega1284", 128, 0x40FF, Mega16Pins, Mega16Spi),
        .. Family("atmega128 atmega128a", 128, 0x10FF, Mega128Pins, Mega128Spi),
        .. Family("atmega1280", 128, 0x21FF, Mega1280Pins, Mega128Spi),
        .. Family("attiny45", 4, 0x15F, "PB0-5", null),
        .. Family("attiny25", 2, 0xDF, "PB0-5", null),
        .. Family("attiny84 attiny84a", 8, 0x25F, "PA0-7 PB0-3", null),
        .. Family("attiny44 attiny44a", 4, 0x15F, "PA0-7 PB0-3", null),
        .. Family("attiny2313", 2, 0xDF, "PA0-2 PB0-7 PD0-6", null),
        .. Family("attiny13 attiny13a", 1, 0x9F, "PB0-5", null),
    ];

    /// <summary>The first is assumed when nothing says otherwise.</summary>
    public static IReadOnlyList<ArduinoBoard> Boards { get; } =
    [
        new("uno", "atmega328p", UnoNumbers, FirstAnalog: 14),
        new("nano", "atmega328p", UnoNumbers, FirstAnalog: 14),
        new("mega", "atmega2560", MegaNumbers, FirstAnalog: 54),
        new("leonardo", "atmega32u4", LeonardoNumbers, FirstAnalog: 18),
        new("micro", "atmega32u4", LeonardoNumbers, FirstAnalog: 18),
    ];

    public static IEnumerable<string> Names => Boards.Select(board => board.Name).Concat(All.Select(mcu => mcu.Name));

    /// <summary>One name for each kind, for a message.</summary>
    public static string Listing => string.Join(", ", Boards.Select(board => board.Name).Concat(All.Select(mcu => mcu.Core).Distinct()));

    /// <summary>By its own name or its board's; null when there is none.</summary>
    public static Mcu? Find(string name)
    {
        string own = Boards.FirstOrDefault(board => board.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Mcu ?? name;
        return All.FirstOrDefault(mcu => mcu.Name.Equals(own, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>Every board with one MCU numbers its pins alike.</summary>
    public static ArduinoBoard? BoardOf(Mcu mcu) => Boards.FirstOrDefault(board => board.Mcu == mcu.Core);

    private static IEnumerable<Mcu> Family(string names, int flashKilobytes, int ramEnd, string pins, string? spi) =>
        names.Split(' ').Select(name => new Mcu(name, names.Split(' ')[0], flashKilobytes * Kilobyte, ramEnd, pins, spi)
        {
            // MCUs that agree on the SPI's pins agree on the TWI's.
            TwiNames = spi switch { Mega8Spi => "PC5 PC4", Mega16Spi => "PC0 PC1", Mega128Spi => "PD0 PD1", _ => null },
        });
}
