using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Rules;

/// <summary>The rules on the capture itself: its volts, its ends and its sample rate.</summary>
internal static class CaptureRules
{
    public static Rule[] Create() =>
    [
        new(RuleId.InputLevel, "input-level", Severity.Error)
        {
            What = "In an analog capture, a high settles below its limit (0.7 VDD on most parts) or a low above its limit (0.2 or "
                + $"0.3 VDD), or either passes the supply by more than the part allows (0.5 V on most). It needs {Setting.Vdd}.",
            Why = "The chip is not sure to see a level between its limits: a 3.3 V host on a 5 V chip falls 0.2 V short, and works only "
                + "until it does not. A level past the supply, as from a 5 V host on a 3.3 V chip, breaks an absolute maximum rating.",
            Example = "chip TM1638\nvdd 5V\nlevels 0V 3.3V\nsend 8F",
            Fix = "Use a level shifter, or open-drain outputs pulled up to VDD, or run both from one supply.",
            Describe = (_, _) => "an input level is out of range",
        },
        new(RuleId.SupplyRange, "supply-range", Severity.Error)
        {
            What = $"The supply given as {Setting.Vdd} is outside the part's operating range. Where a datasheet gives only a typical "
                + "5 V, the range is taken to be 2.8-6 V, the widest of the other parts.",
            Why = "Outside its range the datasheet promises nothing. Inside it, bus timing is still stated only for a supply of about "
                + "5 V, and a note says so below 4.5 V.",
            Example = "chip HTM1628\nvdd 1.8V\nsend 8F",
            Fix = "Run the chip from 5 V, which every part allows, and shift the levels if the host runs from less.",
            SinceVector = 2,
            Describe = (_, _) => "the supply is out of range",
        },
        new(RuleId.TruncatedCapture, "truncated-capture", Severity.Note)
        {
            What = "STB is low at the capture's first or last sample, or the capture has a gap, as where a dump was paused.",
            Why = "One cut by the start cannot be framed, and is not executed. One cut by the end is executed as far as it goes.",
            Example = "chip TM1638\nstb 0\nbits 00000010",
            Fix = "Nothing in the firmware. To see it all, trigger on STB falling and keep some time before the trigger, "
                + "and do not pause the recording.",
            Describe = (_, clocks) =>
                $"the capture starts inside a transaction, of which {clocks} clock{(clocks == 1 ? "" : "s")} went unchecked",
        },
        new(RuleId.CoarseSampling, "coarse-sampling", Severity.Note)
        {
            What = "The samples are too far apart to say whether a timing limit was met.",
            Why = "A measured interval may be off by one sample either way. When the limit lies within that, the verdict is "
                + "unproven, which is no error.",
            Example = "chip TM1638\nsample-rate 1MHz\nsend 40",
            Fix = "Capture again at the rate given, or faster.",
            Describe = (_, _) => "the samples are too far apart to judge every timing rule",
        },
    ];
}
