namespace Htm16xx.Sim;

/// <summary>The rules on framing, writing and showing data, and on the capture itself.</summary>
internal static class DisplayRules
{
    public static Rule[] Create() =>
    [
        new(RuleId.PartialByte, "partial-byte", Severity.Warning)
        {
            What = "STB rises inside a byte.",
            Why = "The chip drops the unfinished byte. The cause is often a stray clock edge, or STB rising before an SPI "
                + "transfer has ended.",
            Example = "chip TM1638\nsend C0 3F bits 101",
            Fix = "Send whole bytes, and move CLK only while STB is high or a byte is under way.",
            Describe = (_, bits) => $"STB rose {bits} bit{(bits == 1 ? "" : "s")} into a byte",
        },
        new(RuleId.ReservedBits, "reserved-bits", Severity.Warning)
        {
            What = "A command has a bit set that the datasheet says to write as 0.",
            Why = "It is often an unmasked value, such as a brightness above 7, and a clone may give the bit a meaning.",
            Example = "chip TM1638\nsend 9F",
            Fix = "Mask the value before combining it with the command.",
            Describe = (_, command) => $"command {command:X2} has a reserved bit set",
        },
        new(RuleId.AddressOutOfRange, "address-out-of-range", Severity.Warning)
        {
            What = "Data is sent to an address that was set beyond the RAM.",
            Why = "The chip drops data until a valid address is set.",
            Example = "chip TM1638\nsend D0 3F",
            Fix = "Keep addresses within the RAM: to 0D on parts with display modes, to 0F on the rest.",
            Describe = (part, address) => $"data was sent to address {address:X2}, and the RAM ends at {part.RamBytes - 1:X2}",
        },
        new(RuleId.AddressOverrun, "address-overrun", Severity.Warning)
        {
            What = "Auto-increment writes past the last address.",
            Why = "What happens then is not published. The model drops data for missing addresses and wraps from 0F to 00.",
            Example = "chip TM1628\nsend 40\nsend CC 01 02 03",
            Fix = "Send no more bytes than the RAM has left: 14 from C0 on parts with display modes, 16 on the rest.",
            Describe = (part, _) => $"auto-increment ran past the last address, {part.RamBytes - 1:X2}",
        },
        new(RuleId.FixedAddressBurst, "fixed-address-burst", Severity.Warning)
        {
            What = "A transaction has several data bytes in fixed-address mode.",
            Why = "They all go to one address, so only the last is kept.",
            Example = "chip TM1638\nsend 44\nsend C0 3F 06",
            Fix = "Send 40 before a burst, or give each byte its own address.",
            Describe = (_, address) =>
                $"several bytes were sent to {(address < 0 ? "one address" : $"address {address:X2}")} in fixed-address mode",
        },
        new(RuleId.DataWithoutAddress, "data-without-address", Severity.Warning)
        {
            What = "Data follows a command other than an address.",
            Why = "The bytes go wherever the address pointer was left. If they were meant as commands, STB did not rise between "
                + "them.",
            Example = "chip TM1638\nsend 8F C0 3F",
            Fix = "Raise STB after each command, and start data with an address command.",
            Describe = (_, command) => $"data followed command {command:X2}, which is not an address",
        },
        new(RuleId.DisplayOnBeforeClear, "display-on-before-clear", Severity.Warning)
        {
            What = "RAM that has not been written since power-on is on show. It needs --power-on.",
            Why = "RAM powers up with random contents, which appear as stray segments.",
            Example = "chip TM1638\nsend 8F\nwait 5ms",
            Fix = "Clear all of the RAM before the display-on command.",
            Describe = (_, time) => $"RAM not yet written was on show for {new SimTime(time)}",
        },
        new(RuleId.DisplayNeverOn, "display-never-on", Severity.Warning)
        {
            What = "RAM is written and the display is never turned on. It needs --power-on.",
            Why = "The display is off at power-on, so nothing lights.",
            Example = "chip TM1638\nsend 40\nsend C0 3F",
            Fix = "Send a display-on command, 88 to 8F.",
            Describe = (_, _) => "RAM was written and the display was never turned on",
        },
        new(RuleId.ModeChangeBlanks, "mode-change-blanks", Severity.Warning)
        {
            What = "The mode changes on a Titan part, and no display-control command follows.",
            Why = "On these parts a change of mode turns the display off.",
            Example = "chip TM1628\nsend 8F\nsend 00",
            Fix = "Send the mode first and the display-on command after it.",
            Describe = (_, mode) => $"the change to mode {mode} turned the display off, and it was not turned on again",
        },
        new(RuleId.HiddenData, "hidden-data", Severity.Warning)
        {
            What = "The display is on, and a grid outside the mode holds data other than 0.",
            Why = "That grid is not scanned, so its digit stays dark.",
            Example = "chip TM1628\nsend 00\nsend CC 3F\nsend 8F",
            Fix = "Select a mode with enough grids, or clear the unused addresses.",
            Describe = (_, grid) => $"GRID{grid} holds data, and the mode does not scan it",
        },
        new(RuleId.InputLevel, "input-level", Severity.Error)
        {
            What = "In an analog capture, a high is under 0.7 VDD, or a low is over 0.2 VDD (0.3 on Titan parts). It needs --vdd.",
            Why = "The chip is not sure to see such a level. A 3.3 V host on a 5 V chip falls 0.2 V short, and works only until "
                + "it does not.",
            Example = "chip TM1638\nvdd 5V\nlevels 0V 3.3V\nsend 8F",
            Fix = "Use a level shifter, or open-drain outputs pulled up to VDD, or run both from one supply.",
            Describe = (_, _) => "an input level is out of range",
        },
        new(RuleId.TruncatedCapture, "truncated-capture", Severity.Note)
        {
            What = "The capture starts or ends inside a transaction.",
            Why = "One cut by the start cannot be framed, and is not executed. One cut by the end is executed as far as it goes.",
            Example = "chip TM1638\nstb 0\nbits 00000010",
            Fix = "Nothing in the firmware. To see it all, trigger on STB falling and keep some time before the trigger.",
            Describe = (_, atEnd) => atEnd == 0 ? "the capture starts inside a transaction, which was not executed" : "the capture ends inside a transaction",
        },
        new(RuleId.CoarseSampling, "coarse-sampling", Severity.Note)
        {
            What = "The sample rate is too low to settle some timing rule.",
            Why = "A measured interval may be off by one sample either way. When the limit lies within that, the verdict is "
                + "unproven, which is no error.",
            Example = "chip TM1638\nsample-rate 1MHz\nsend 40",
            Fix = "Capture again at the rate given, or faster.",
            Describe = (_, _) => "the sample rate is too low to settle every timing rule",
        },
    ];
}
