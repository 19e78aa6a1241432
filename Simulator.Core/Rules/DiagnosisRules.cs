using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Rules;

/// <summary>The rules on a run as a whole. Each explains the findings that follow from it, and its check words what it saw.</summary>
internal static class DiagnosisRules
{
    public static Rule[] Create() =>
    [
        new(RuleId.BitOrder, "bit-order", Severity.Error)
        {
            What = "The bytes make commands only with their bits reversed.",
            Why = "The chip takes the lowest bit first, and most SPI peripherals send the highest first unless told otherwise.",
            Example = "chip TM1638\nsend 02\nsend 03 FC 00\nsend F1",
            Fix = "Send the lowest bit first: LSBFIRST in shiftOut or the SPI settings, or reverse each byte. Key bytes come the same way.",
            SinceVector = 2,
            Describe = (_, _) => "the bytes were sent highest bit first",
        },
        new(RuleId.StbPerByte, "stb-per-byte", Severity.Error)
        {
            What = "STB rises after a command, or after every byte, of what should be one write or one key read.",
            Why = "The first byte after each falling STB is a command. So data is run as commands, and keys are never clocked out.",
            Example = "chip TM1638\nsend 40\nsend C0\nsend 3F\nsend 06\nsend 8F",
            Fix = "Hold STB low from the command to the last data or key byte. With hardware SPI, drive STB as a plain output.",
            SinceVector = 2,
            Describe = (_, _) => "STB rose inside what should be one transaction",
        },
        new(RuleId.GarbledTraffic, "garbled-traffic", Severity.Error)
        {
            What = "Most of the traffic is not this chip's protocol, or the pins move and never make a transaction.",
            Why = "Nothing else that is said of such traffic can be trusted. The finding names the likeliest cause: another device, "
                + "a stuck or inverted line, the wrong clocks in a byte, or a slow analyzer.",
            Example = "chip TM1638\nsend FF\nsend FF FF FF\nsend FF",
            Fix = $"Check that the probes are on this chip, and {Setting.BusPins}; 'htm16xx decode' shows the bytes.",
            SinceVector = 2,
            Describe = (_, _) => "the traffic is not this chip's protocol",
        },
        new(RuleId.StalledBus, "stalled-bus", Severity.Warning)
        {
            What = "One line stops while the others go on, or a transaction that the capture cuts is longer than any real one.",
            Why = "From there on nothing reaches the chip, or nothing can be checked.",
            Example = "chip TM1638\nsend 40" + string.Concat(Enumerable.Repeat("\nstb 0\nwait 20us\nstb 1\nwait 20us", 3)),
            Fix = "Check that line's probe and wiring, and whether other code or a peripheral takes over its pin at that time.",
            SinceVector = 2,
            Describe = (_, _) => "a line stopped while the others went on",
        },
        new(RuleId.StbNeverHigh, "stb-never-high", Severity.Warning)
        {
            What = $"STB is low from power-on into the first command. It needs {Setting.PowerOn}.",
            Why = "A falling STB starts a transaction, so the chip may ignore that command. The model runs it.",
            Example = "htm16xx check examples/stb-never-high.vcd --chip TM1638 --power-on",
            ExampleIsCommand = true,
            Fix = "Set STB high, and wait 1 us, before the first command. If the analyzer triggered on this STB, keep some time before it.",
            SinceVector = 2,
            Describe = (_, command) => $"the first command, {command:X2}, had no falling STB before it",
        },
    ];
}
