namespace Htm16xx.Sim.Parts;

/// <summary>Every choice the model makes where no datasheet speaks. None has been checked against silicon.</summary>
internal static class Assumptions
{
    /// <summary>Each with the parts it concerns, in words and as a test.</summary>
    public static IReadOnlyList<(string Parts, string Text, Func<Part, bool> Applies)> All { get; } =
    [
        ("all", "Auto-increment wraps from address 0F to 00.", p => p.Behaviour.AddressWraps),
        ("all", "A forbidden data command (41, 43) changes nothing; with the test bit set, the chip works as usual.", _ => true),
        ("all", "A capture that starts mid-run is in auto-increment mode; data before its first address is stored nowhere.", _ => true),
        ("all", "A data or display-control byte takes effect on the pins as CLK rises for its last bit.", _ => true),
        ("multiplexed", "A new mode takes effect at the next frame.", p => p.IsMultiplexed),
        ("multiplexed", "A mode that the part lacks is ignored.",
            p => p.IsMultiplexed && p.Modes != 0b1111 && p.Behaviour.IgnoresMissingMode),
        ("multiplexed", "Until a capture shows the mode, the scan is the power-on one, and the first mode command is no change.",
            p => p.IsMultiplexed),
        ("multiplexed, but TM1616, TM1628, TM1668", "The power-on mode is 3, and grids without a pin pass dark.",
            p => p.IsMultiplexed && p.Behaviour.PowerOnMode == 3 && p.BaseName is not ("TM1616" or "TM1628" or "TM1668")),
        ("HTM multiplexed", "The display stays on when the mode changes.", p => p.IsMultiplexed && !p.Behaviour.ModeChangeBlanks),
        ("HTM multiplexed", "A slot is as long in every mode, and the frame shrinks with the number of grids.",
            p => p.Scan == ScanProfile.HtmMultiplexed),
        ("HTM eight-grid", "The 4 ms frame is nine equal slots, the last holding eight key pulses.",
            p => p.Scan == ScanProfile.HtmEightGrid),
        ("Titan multiplexed", "A key scan takes two frames on every part, and KS9 and KS10 open the second window.",
            p => p.Scan == ScanProfile.TitanMultiplexed && p.Keys.Bytes > 0),
        ("TM1649", "The scan has the timing of the other Titan eight-grid parts.", p => p.HasTouch && p.Scan == ScanProfile.TitanEightGrid),
        ("HTM1629A, HTM1638, HTM1639, TM1616, TM1620B", "Pin numbers are those of the twin part.",
            p => p.Pinout is not null && p.BaseName is "HTM1629A" or "HTM1638" or "HTM1639" or "TM1616" or "TM1620B"),
        ("with keys", "Data is accepted straight after a key read, without 40 or 44 being sent again.",
            p => p.Keys.Bytes > 0 && p.Behaviour.WritesAfterRead),
        ("with keys", "A read sends the key bytes as latched when its command ended, then releases the line.", p => p.Keys.Bytes > 0),
        ("with keys", "The output takes its longest stated delay after falling CLK, and lets go at once when STB rises.",
            p => p.Keys.Bytes > 0),
        ("with keys", "Keys that short SEG pins light wrong LEDs but make no phantom keys.", p => p.Keys.Bytes > 0),
        ("TM1649", "A touch shorter than the response time is missed, and a release takes 125 ms to show.", p => p.HasTouch),
        ("TM1649", "LSC grounded adds 750 ms, the middle of the stated range, to waking from standby.", p => p.HasTouch),
        ("TM1649", "A pad held for 64 s, or at power-on, reads untouched until it is released and touched again.", p => p.HasTouch),
        ("TM1649", "In parallel mode the lowest-numbered pad wins.", p => p.HasTouch),
    ];

    public static IEnumerable<string> For(Part part) => All.Where(item => item.Applies(part)).Select(item => item.Text);
}
