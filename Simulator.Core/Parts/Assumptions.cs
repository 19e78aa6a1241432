namespace Htm16xx.Sim.Parts;

/// <summary>Every choice the model makes for a three-wire part where no datasheet speaks. None has been checked against silicon.</summary>
internal static class Assumptions
{
    /// <summary>Each with the parts it concerns, in words and as a test.</summary>
    public static IReadOnlyList<(string Parts, string Text, Func<Part, bool> Applies)> All { get; } =
    [
        ("all", "Auto-increment wraps from address 0F to 00.", p => p.Behaviour.AddressWraps),
        ("all", "A forbidden data command (41, 43) changes nothing; with the test bit set, the chip works as usual.", _ => true),
        ("all", "A capture that starts mid-run is in auto-increment mode; data before its first address is stored nowhere.", _ => true),
        ("all", "A data or display-control byte takes effect on the pins as CLK rises for its last bit.", _ => true),
        ("all", "A command that STB was low for from power-on is run.", _ => true),
        ("TM1620, TM1630", "Data past the stated addresses, up to 0D, is stored and drives nothing.",
            p => p.LastRamAddress < p.RamBytes - 1),
        ("multiplexed", "A new mode takes effect at the next frame.", p => p.IsMultiplexed),
        ("multiplexed", "A mode that the part lacks is ignored.",
            p => p.IsMultiplexed && p.Modes != 0b1111 && p.Behaviour.IgnoresMissingMode),
        ("multiplexed", "Until a capture shows the mode, the scan is the power-on one, and the first mode command is no change.",
            p => p.IsMultiplexed),
        ("multiplexed, where the sheet has none", "The power-on mode is 3, and grids without a pin pass dark.",
            p => p.IsMultiplexed && p.Behaviour.PowerOnMode == 3
                && p.BaseName is not ("TM1616" or "TM1628" or "TM1668" or "CS1694" or "FD628" or "PT6961" or "PT6964")),
        ("HTM multiplexed", "The display stays on when the mode changes.", p => p.IsMultiplexed && !p.Behaviour.ModeChangeBlanks),
        ("HTM multiplexed", "A slot is as long in every mode, and the frame shrinks with the number of grids.",
            p => p.Scan == ScanProfile.HtmMultiplexed),
        ("HTM eight-grid", "The 4 ms frame is nine equal slots, the last holding eight key pulses.",
            p => p.Scan == ScanProfile.HtmEightGrid),
        ("Titan multiplexed", "A key scan takes two frames on every part, and KS9 and KS10 open the second window.",
            p => p.Scan == ScanProfile.TitanMultiplexed && p.Keys.Bytes > 0),
        ("AiP1618, AiP1628, FD620, FD628, SM1628C", "The scan takes as many oscillator cycles as Titan's; the FD628's runs at 500 kHz.",
            p => p.BaseName is "AiP1618" or "AiP1628" or "FD620" or "FD628" or "SM1628C"),
        ("CS1694, PT6961, PT6964", "The key slot holds eight equal pulses, a key scan takes two frames, and OSC has the sheet's resistor.",
            p => p.Scan == ScanProfile.EqualSlots),
        ("CS1694", "A change of mode blanks the display, as on the TM1628.", p => p.BaseName is "CS1694" && p.Behaviour.ModeChangeBlanks),
        ("CS1694, PT6961, PT6964", "The sheets give no fmax, and the CS1694's no tWAIT: they are 1 MHz and 1 us, as on the rest.",
            p => p.BaseName is "CS1694" or "PT6961" or "PT6964"),
        ("TM1628, TM1630, TM1638, TM1668", "With no operating range in the sheet, VDD may be 2.8-6 V, the widest that the others give.",
            p => p.Electrical.Supply is not { IsRange: true }),
        ("TM1668", "An input may pass the supply by 0.5 V, as on nearly all the other parts.", p => p.Electrical.InputPastSupply is null),
        ("TM1649", "The scan has the timing of the other Titan eight-grid parts.", p => p.HasTouch && p.Scan == ScanProfile.TitanEightGrid),
        ("HTM1629A, HTM1638, HTM1639, TM1616, TM1620B", "Pin numbers are those of the twin part.",
            p => p.Pinout is not null && p.BaseName is "HTM1629A" or "HTM1638" or "HTM1639" or "TM1616" or "TM1620B"),
        ("with keys", "Data is accepted straight after a key read, without 40 or 44 being sent again.",
            p => p.Keys.Bytes > 0 && p.Behaviour.WritesAfterRead),
        ("with keys", "A read sends the key bytes as latched when its command ended, then releases the line.", p => p.Keys.Bytes > 0),
        ("with keys", "The output takes its longest stated delay after falling CLK, and lets go at once when STB rises.",
            p => p.Keys.Bytes > 0),
        ("with keys", "Every key pressed later in a scan than the first waits for the next scan.", p => p.Keys.Bytes > 0),
        ("with keys", "Keys that short SEG pins light wrong LEDs but make no phantom keys.", p => p.Keys.Bytes > 0),
        ("TM1649", "A touch shorter than the response time is missed, and a release takes 125 ms to show.", p => p.HasTouch),
        ("TM1649", "LSC grounded adds 750 ms, the middle of the stated range, to waking from standby.", p => p.HasTouch),
        ("TM1649", "A pad held for 64 s, or at power-on, reads untouched until it is released and touched again.", p => p.HasTouch),
        ("TM1649", "In parallel mode the lowest-numbered pad wins.", p => p.HasTouch),
    ];

    public static IEnumerable<string> For(Part part) =>
        (part.IsTwoWire ? TwoWireAssumptions.All : All).Where(item => item.Applies(part)).Select(item => item.Text);
}
