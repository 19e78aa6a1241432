using Htm16xx.Sim.Protocols.TwoWire;

namespace Htm16xx.Sim.Parts;

/// <summary>What <see cref="Assumptions"/> lists for the two-wire parts.</summary>
internal static class TwoWireAssumptions
{
    private const string Titan = "TM1636, TM1637, TM1640, TM1651";
    private const string TitanWithKeys = "TM1636, TM1637, TM1651";
    private const string Acknowledging = "all but TM1640";

    public static IReadOnlyList<(string Parts, string Text, Func<Part, bool> Applies)> All { get; } =
    [
        ("all", "A byte takes effect as CLK rises for its eighth bit, and a START ends a frame as a STOP does.", _ => true),
        ("all", "At power-on the display is off, the RAM is unknown, and commands are taken at once.", _ => true),
        ("all", "A command that the datasheet does not define changes nothing, nor do the bytes after it.", _ => true),
        (Acknowledging, "The ACK lasts from the eighth falling CLK to the ninth, and wins over a host that drives high.",
            p => p.Protocol.TwoWire!.IsAcknowledged),
        (Acknowledging, "Bytes after a key code are dropped. Of keys that are held together, the first pressed is read.",
            p => p.Keys.Bytes > 0),
        (Titan, "Auto-increment holds until a data command is seen, and data after any command goes to the address pointer.",
            p => !IsPaired(p)),
        (Titan, "A forbidden data command changes nothing; with the test bit set, the chip works as usual.", p => !IsPaired(p)),
        ("TM1637", "Auto-increment wraps from address 05 to 00, as a driver for 6-digit modules needs it to.",
            p => p.Behaviour.AddressWraps && p.Ram.WrapsAfter == 5),
        ("TM1636, TM1640, TM1651", "Auto-increment drops data past the RAM, and wraps from 0F to 00.",
            p => p.Behaviour.AddressWraps && !IsPaired(p) && p.Ram.WrapsAfter == RamLayout.Addresses - 1),
        (TitanWithKeys, "Slots are 500 us, and the key window is one more, of eight pulses. Keys are scanned with the display off too.",
            p => p.Protocol == TwoWireCommands.Acknowledged),
        (TitanWithKeys, "Data is accepted straight after a key read, without 40 or 44 being sent again.",
            p => p.Protocol == TwoWireCommands.Acknowledged && p.Behaviour.WritesAfterRead),
        (Titan, "With no operating range in the sheet, VDD may be 2.8-6 V, the widest that the others give.",
            p => p.Electrical.Supply is not { IsRange: true }),
        ("TM1650, AiP650", "Level n lights the first n eighths of a slot. No oscillator is stated: 450 kHz stands for the 8 ms frame.",
            IsPaired),
        ("TM1650, AiP650", "4A, 4C and 4E act as 48. A third byte is dropped. Other first bytes get no ACK.", IsPaired),
        ("TM1650, AiP650", "RAM is kept while the display is off. Any command ends standby, as does a key on KI1-4.", IsPaired),
    ];

    private static bool IsPaired(Part part) => part.Protocol.TwoWire!.HasPairs;
}
