using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Rules;

/// <summary>The rules on reading keys. Those about keys log them as a mask of key bits.</summary>
internal static class KeyRules
{
    public static Rule[] Create() =>
    [
        new(RuleId.KeyOverRead, "key-over-read", Severity.Error)
        {
            What = "A read clocks out more key bits than the part allows.",
            Why = "The datasheets forbid reading further, and do not say what comes out.",
            Example = "chip TM1638\nread 5",
            Fix = "Read no more bytes than the part has; 'htm16xx chips PART' shows them. One bit too many is CLK returning high: "
                + "raise STB first.",
            Describe = (part, bits) => $"{bits} key bits were clocked out, and {part.Name} allows {part.Keys.Bytes * 8}",
        },
        new(RuleId.KeyMismatch, "key-mismatch", Severity.Error)
        {
            What = "Key presses were given, and the captured key bytes cannot follow from them at any phase of the scan. "
                + "On a TM1649, the same for pads and the captured touch words.",
            Why = "The key is wired elsewhere, the line is not released for the read, or the presses were given wrongly.",
            Example = "chip TM1638\npress K3/KS1\nwait 20ms\nsend 42 00 00 00 00",
            Fix = "Check the wiring and the pull-up on DIO, or a pad's sensitivity, and the keys and times given.",
            Describe = (part, keys) => $"the key bytes show {Names(part, keys)}, which the presses cannot give at any scan phase",
        },
        new(RuleId.BusContention, "bus-contention", Severity.Warning)
        {
            What = "Host and chip fight over DIO: one drives a 1, the other sends a 0. It needs to be known who drives.",
            Why = "Both pins are stressed, and a bit that is sampled meanwhile is unreliable. A fight after the sample is only a note.",
            Example = "chip TM1638\nread 4 driving",
            Fix = "Make DIO an input from the end of the read command until STB has risen. With hardware SPI, put 1 k between MOSI "
                + "and DIO.",
            Describe = (_, time) => $"the host drove DIO high for {new SimTime(time)} while the chip pulled it low",
        },
        new(RuleId.EarlySample, "early-sample", Severity.Warning)
        {
            What = "The host reads a key bit less than 300 ns after falling CLK, before the chip's output is sure to have settled. "
                + "A capture does not show when the host reads.",
            Why = "The host may get the previous bit, which shifts every key by one place.",
            Example = "chip TM1638\ntiming sample 50ns\nread 4",
            Fix = "Read DIO at or after the rising CLK edge.",
            Describe = (part, delay) =>
                $"DIO was read {new SimTime(delay)} after falling CLK; it settles in {part.Limits.OutputReleaseDelay}",
        },
        new(RuleId.ImplausibleKeyBits, "implausible-key-bits", Severity.Warning)
        {
            What = "The key bytes have a 1 where the part has no key.",
            Why = "The chip sends 0 there, so it is not what drives the line: it is absent or unpowered, or the host still drives "
                + "DIO.",
            Example = "chip TM1638\nsend 42 FF FF FF FF",
            Fix = $"Make DIO an input for the read, and check {Setting.Chip} and the chip's supply and wiring.",
            Describe = (part, bits) => $"the key bytes have {Positions((ulong)bits)} set, where {part.Name} has no key",
        },
        new(RuleId.KeyChordShort, "key-chord-short", Severity.Warning)
        {
            What = "Two keys are down on one K line.",
            Why = "Without diodes or resistors in series they short two SEG pins together, and stray LEDs glow.",
            Example = "chip TM1638\npress K1/KS1\npress K1/KS2\nwait 10ms",
            Fix = "Put 510 ohms in series with each SEG line to the keys, or a diode with each key, and say so in the board file. Or "
                + "put keys that are pressed together on different K lines.",
            Describe = (part, keys) => $"{Names(part, keys)} are down together on a K line",
        },
        new(RuleId.DoubleSelect, "double-select", Severity.Warning)
        {
            What = "Two chips that share DIO are both selected for one key read.",
            Why = "Either can pull the line low, so a key reads as down only when the same key is down on both.",
            Example = "htm16xx check examples/two-modules.vcd --chip TM1638",
            ExampleIsCommand = true,
            SinceVector = 2,
            Fix = "Lower one STB at a time for a key read. Writes may go to several chips at once.",
            Describe = (_, other) => $"chip {other} answered the same key read",
        },
        new(RuleId.DioNotReleased, "dio-not-released", Severity.Error)
        {
            What = "The host drives DIO low through a key read; a warning if only through part of it. It needs to be known who drives.",
            Why = "The chip can only pull the line low or let it go, so every key reads as up.",
            Example = "chip TM1638\nstb 0\nbytes 42" + string.Concat(Enumerable.Repeat("\nclk 0\nwait 1us\nclk 1\nwait 1us", 2))
                + "\nstb 1",
            Fix = "Make DIO an input after the read command, until STB rises. With hardware SPI, put 1 k between MOSI and DIO and send FF.",
            SinceVector = 2,
            Describe = (_, bits) => $"the host held DIO low through {bits} key bit{(bits == 1 ? "" : "s")}",
        },
        new(RuleId.SlowRise, "slow-rise", Severity.Warning)
        {
            What = "In a key read, DIO rises late: while CLK is high, or on an analog trace too slowly for the clock.",
            Why = "The chip only lets the line go, on falling CLK, and a pull-up must raise it. A bit that is late reads 0: "
                + "a key is missed.",
            Example = "chip TM1638\nstb 0\nbytes 42\nbits 0\ndio z\nbits 0000000\nstb 1",
            Fix = "Fit a pull-up of 1 to 10 k on DIO, since a microcontroller's own is weak, or keep CLK low for longer in reads.",
            SinceVector = 2,
            Describe = (_, delay) => $"DIO rose {new SimTime(delay)} after falling CLK, when the bit had already been clocked",
        },
    ];

    private static string Names(Part part, long keys) =>
        ((ulong)keys & part.Keys.Mask) == 0 ? "no key" : string.Join(", ", part.Keys.KeysIn((ulong)keys));

    private static string Positions(ulong bits)
    {
        int first = System.Numerics.BitOperations.TrailingZeroCount(bits);
        int others = System.Numerics.BitOperations.PopCount(bits) - 1;
        return $"bit {first % 8} of key byte {(first / 8) + 1}" + (others > 0 ? $" and {others} more" : "");
    }
}
