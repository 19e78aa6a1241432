namespace Htm16xx.Sim.Rules;

/// <summary>The rules that only the two-wire bus has: those on START, STOP and the ACK.</summary>
internal static class TwoWireRules
{
    public static Rule[] Create() =>
    [
        new(RuleId.ReadClock, "read-clock", Severity.Warning)
        {
            What = "A TM1637 or TM1651 key code is clocked out at over 250 kHz.",
            Why = "The chip only lets DIO go for a 1, and the pull-up needs time to raise it. A late 1 reads as another key.",
            Example = "chip TM1637\nclock 400kHz\nread",
            Fix = "Slow the clock to under 250 kHz for key reads.",
            SinceVector = 2,
            Limit = part => part.Limits.ReadClkPeriod > SimTime.Zero ? part.Limits.ReadClkPeriod : null,
            Describe = (_, interval) => $"the CLK period in a key read was {new SimTime(interval)}",
        },
        new(RuleId.StartStopTime, "start-stop-time", Severity.Error)
        {
            What = "On a TM1650, a START or STOP comes less than 100 ns from an edge of CLK.",
            Why = "The chip may take it for data, and then misses the frame's start or end.",
            Example = "chip TM1650\nwait 1us\ndio 0\nwait 50ns\nclk 0\nbytes 48 01\nbus stop",
            Fix = "Wait between moving DIO and moving CLK, in both the START and the STOP.",
            SinceVector = 2,
            Limit = part => part.Limits.StartStopTime > SimTime.Zero ? part.Limits.StartStopTime : null,
            Describe = (_, interval) => $"a START or STOP was apart from CLK by {new SimTime(interval)}",
        },
        new(RuleId.MissingAck, "missing-ack", Severity.Error)
        {
            What = "DIO is high in the ninth clock of a byte that the chip should acknowledge. A warning if that clock never comes.",
            Why = "The chip did not take the byte: it is absent, unpowered or out of step. The model runs the byte anyway.",
            Example = "chip TM1637\nsend 8F unanswered",
            Fix = "Check the chip's supply and wiring, and that each byte has nine clocks. A simulation with no chip in it has no ACK: "
                + "ignore this rule there.",
            SinceVector = 2,
            Describe = (_, value) => $"the chip did not acknowledge {value:X2}",
        },
        new(RuleId.AckContention, "ack-contention", Severity.Warning)
        {
            What = "The host drives DIO high against the chip's ACK; a note if it lets go before the ninth clock rises. It needs to "
                + "be known who drives.",
            Why = "The chip wins, so the display works and an analyzer shows nothing. Both pins are stressed meanwhile.",
            Example = "chip TM1637\nsend 8F driving",
            Fix = "Make DIO an input before the eighth falling CLK. Better, never drive it high, and leave that to the pull-up.",
            SinceVector = 2,
            Describe = (_, time) => $"the host drove DIO high against the ACK for {new SimTime(time)}",
        },
        new(RuleId.DioMovedInByte, "dio-moved-in-byte", Severity.Error)
        {
            What = "DIO moves while CLK is high inside a byte. Only a warning if the host then ends the frame, as if it meant to.",
            Why = "That is a START or a STOP. The chip drops the unfinished byte, and loses or misreads the rest of the frame.",
            Example = "chip TM1637\nbus start\nbits 0000\ndio z\nbits 0010 1\nbus stop\nsend 8F",
            Fix = "Lower CLK before changing DIO, and send whole bytes. If the firmware does, look for noise or a slow rise on DIO.",
            SinceVector = 2,
            Describe = (_, bit) => $"DIO moved while CLK was high in clock {bit} of a byte",
        },
        new(RuleId.MissingStart, "missing-start", Severity.Error)
        {
            What = "Data is clocked with no START before it. Less than a byte of it is a warning, as is a lone 40 straight after power-on.",
            Why = "The chip ignores everything from a STOP to the next START.",
            Example = "chip TM1637\nsend 40\nbytes C0 3F\nbus stop",
            Fix = "Begin each frame by raising both lines, then lowering DIO, and only then CLK.",
            SinceVector = 2,
            Describe = (_, clocks) => $"{clocks} clocks carried data with no START before them",
        },
        new(RuleId.MissingStop, "missing-stop", Severity.Warning)
        {
            What = "A frame goes on after its last byte (a key code, or the second byte on a TM1650), or a STOP is left out.",
            Why = "No datasheet says what the chip does with more bytes. The model drops them, up to the next STOP or START.",
            Example = "chip TM1650\nsend 68 3F 06",
            Fix = "End the ninth clock before the STOP, or the chip's ACK hides it. Give each TM1650 digit a frame of its own.",
            SinceVector = 2,
            Describe = (_, command) => $"the frame of command {command:X2} went on after its last byte, and the rest was dropped",
        },
        new(RuleId.SlowLine, "slow-line", Severity.Error)
        {
            What = "A two-wire line that the host lets go has not risen in time, so a clock or a 1 is lost; a warning for a START alone. "
                + "It needs the lines' pull-up and capacitance.",
            Why = "Many TM1637 modules have 10 k and 10 nF on both lines, which then take about 92 us to rise. Delays that work on a "
                + "bare chip do not work there.",
            Example = "chip TM1637\ncapacitance 10nF\nclock 10kHz\nsend 8F",
            Fix = "Wait 100 us after each change of a line, or take the module's two capacitors off, or add 1 k pull-ups.",
            SinceVector = 2,
            Describe = (_, _) => "a line had not risen in time",
        },
    ];

    /// <summary>Advice for a rule that both buses have, where its own speaks of STB or SPI; else null.</summary>
    public static string? FixFor(RuleId rule) => rule switch
    {
        RuleId.ClkPulseWidth or RuleId.ClkFrequency => "Add a delay after each CLK write. A clock of 100 kHz suits every two-wire part.",
        RuleId.DataSetup => "Set DIO while CLK is low, and wait before raising CLK.",
        RuleId.DataHold => "Change DIO only after CLK has fallen.",
        RuleId.AddressOutOfRange => "Keep addresses within the RAM, which 'htm16xx chips PART' shows. GRIDn is at address n-1.",
        RuleId.DataWithoutAddress => "End each command with a STOP, and start data with an address command.",
        RuleId.DisplayNeverOn => "Send a display-on command: 88 to 8F, or 48 01 on a TM1650.",
        RuleId.BusContention or RuleId.DioNotReleased => "Make DIO an input from the read command's ACK to the end of the key code's.",
        RuleId.BitOrder => "Send the lowest bit first, but the highest first to a TM1650. An I2C peripheral suits only that part.",
        RuleId.TruncatedCapture => "Nothing, if each frame ends with a STOP. To see it all, keep some time before the trigger.",
        _ => null,
    };
}
