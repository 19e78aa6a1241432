using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Rules;

/// <summary>The rules on intervals between edges. Each logs the interval that it measured.</summary>
internal static class TimingRules
{
    private const string ReadWaitFix =
        "Keep CLK high for 2 us after the read command, not low. With hardware SPI, use mode 3 and pause before the key bytes.";

    public static Rule[] Create() =>
    [
        new(RuleId.ClkPulseWidth, "clk-pulse-width", Severity.Error)
        {
            What = "CLK is high or low for less than PWCLK: 400 ns, or 500 ns on TM1620, TM1628, TM1630 and TM1629A; 100 ns on TM1650.",
            Why = "The chip may miss a short pulse, and every later bit of the transaction then lands one place off.",
            Example = "chip TM1638\ntiming clk-low 300ns setup 200ns\nsend 40",
            Fix = "Add a delay after each CLK write, or slow the SPI clock to 1 MHz or less.",
            Limit = part => part.Limits.ClkPulseWidth,
            Describe = (_, interval) => $"CLK held a level for {new SimTime(interval)}",
        },
        new(RuleId.StbPulseWidth, "stb-pulse-width", Severity.Error)
        {
            What = "STB is high for less than PWSTB, 1 us, before a transaction or inside a byte.",
            Why = "The chip may not see the gap, and then takes the next command for data.",
            Example = "chip TM1638\ntiming stb-high 500ns\nsend 40\nsend 8F",
            Fix = "Wait 1 us after raising STB before lowering it again. If the firmware made no such pulse, look for noise on STB.",
            Limit = part => part.IsTwoWire ? null : part.Limits.StbPulseWidth,
            Describe = (_, interval) => $"STB was high for {new SimTime(interval)}",
        },
        new(RuleId.DataSetup, "data-setup", Severity.Error)
        {
            What = "DIO changes less than tSETUP, 100 ns, before the rising CLK edge of a bit that the host drives.",
            Why = "The chip may sample the old level.",
            Example = "chip TM1638\ntiming setup 50ns\nsend 40",
            Fix = "Set DIO while CLK is low, and wait before raising CLK. With SPI, use mode 3.",
            Limit = part => part.Limits.DataSetup,
            Describe = (_, interval) => $"DIO was set before rising CLK by {new SimTime(interval)}",
        },
        new(RuleId.DataHold, "data-hold", Severity.Error)
        {
            What = "DIO changes less than tHOLD, 100 ns, after the rising CLK edge of a bit that the host drives.",
            Why = "The chip may sample the next bit's level.",
            Example = "chip TM1638\ntiming clk-high 1us clk-low 1us setup 1950ns\nsend 40",
            Fix = "Change DIO only after CLK has fallen. With SPI, use mode 3.",
            Limit = part => part.Limits.DataHold,
            Describe = (_, interval) => $"DIO was held after rising CLK for {new SimTime(interval)}",
        },
        new(RuleId.ClkToStb, "clk-to-stb", Severity.Error)
        {
            What = "STB rises less than tCLK-STB, 1 us, after the last rising CLK edge.",
            Why = "A rising STB resets the serial interface, and the last byte may not have been stored yet.",
            Example = "chip TM1638\ntiming clk-to-stb 400ns\nsend 8F",
            Fix = "Wait 1 us after the last rising CLK before raising STB. With hardware SPI, first wait until the transfer has ended.",
            Limit = part => part.IsTwoWire ? null : part.Limits.ClkToStb,
            Describe = (_, interval) => $"STB rose after the last rising CLK by {new SimTime(interval)}",
        },
        new(RuleId.ReadWait, "read-wait", Severity.Error)
        {
            What = "CLK falls less than tWAIT, 1 us, after a read command's eighth rising edge.",
            Why = "The chip needs that time to turn the line round, so the first key bits may be wrong.",
            Example = "chip TM1638\ntiming read-wait 800ns\nread 4",
            Fix = ReadWaitFix,
            Limit = part => part.Keys.Bytes > 0 && !part.IsTwoWire ? part.Limits.ReadWait : null,
            Describe = (_, interval) => $"the wait after a read command was {new SimTime(interval)}",
        },
        new(RuleId.ReadWaitMargin, "read-wait-margin", Severity.Warning)
        {
            What = "The wait after a read command is under 2 us on TM1628, TM1630, TM1638, TM1639 or TM1649.",
            Why = "The text of these datasheets asks for 2 us, although most of their tables say 1 us.",
            Example = "chip TM1638\ntiming read-wait 1500ns\nread 4",
            Fix = ReadWaitFix,
            Limit = part => part.Keys.Bytes > 0 && part.Limits.ReadWaitMargin > SimTime.Zero ? part.Limits.ReadWaitMargin : null,
            Describe = (_, interval) => $"the wait after a read command was {new SimTime(interval)}",
        },
        new(RuleId.ClkFrequency, "clk-frequency", Severity.Warning)
        {
            What = "Two rising CLK edges are less than 1 us apart: 2 us on TM1637 and TM1651, and 250 ns on TM1650.",
            Why = "Only 1 MHz is guaranteed. Many chips go faster, but another batch or a longer cable may not.",
            Example = "chip TM1638\ntiming clk-high 450ns clk-low 450ns setup 200ns\nsend 40",
            Fix = "Slow the clock to 1 MHz or less.",
            Limit = part => part.Limits.ClkPeriod,
            Describe = (_, interval) => $"the CLK period was {new SimTime(interval)}",
        },
        new(RuleId.TouchClockWidth, "touch-clock-width", Severity.Error)
        {
            What = "The TM1649's touch clock, BIN2, is high or low for less than 20 us.",
            Why = "The touch port is far slower than the display bus, and misses shorter pulses.",
            Example = "chip TM1649\ntiming touch-clock 10us\ntouch-read",
            Fix = "Clock the touch port at 25 kHz or less.",
            Limit = part => part.HasTouch ? TouchSheet.MinClockWidth : null,
            Describe = (_, interval) => $"BIN2 held a level for {new SimTime(interval)}",
        },
        new(RuleId.TouchRetry, "touch-retry", Severity.Error)
        {
            What = "A touch read starts within 6 ms of a broken one: one that was abandoned, or that gave an invalid word.",
            Why = "The chip starts its word over only after 6 ms of quiet, so an earlier read gets the rest of the old word.",
            Example = "chip TM1649\ntouch-read 5\nwait 1ms\ntouch-read",
            Fix = "After a failed read, leave BIN2 high for 6 ms.",
            Describe = (_, gap) => $"a touch read began {new SimTime(gap)} after a broken one; the limit is {TouchSheet.RestartQuiet}",
        },
        new(RuleId.TouchInvalidWord, "touch-invalid-word", Severity.Warning)
        {
            What = "A captured touch word does not end in 1010, or its count is not the number of its touched pads.",
            Why = "The chip never sends such a word: a clock was missed or added, or BIN3 does not carry the chip's data.",
            Example = "chip TM1649\ntouch-read gives A0FE",
            SinceVector = 2,
            Fix = "Check that OMS is open, that BIN3 is an input and that each read is 16 clean clocks. Discard the word, and wait 6 ms.",
            Describe = (_, word) => word switch
            {
                0xFFFF => "the touch word is FFFF: BIN3 stayed high, so the chip did not answer",
                0x0000 => "the touch word is 0000: BIN3 stayed low, so something holds it there",
                _ when word >> 12 != 0xA => $"the touch word {word:X4} does not have the stop bits 1010 (A) at its top",
                _ => $"the touch word {word:X4} has a count of {word >> 8 & 0xF} and {long.PopCount(~word & 0xFF)} of its pads touched",
            },
        },
    ];
}
