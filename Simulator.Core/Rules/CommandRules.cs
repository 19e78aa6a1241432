namespace Htm16xx.Sim;

/// <summary>The rules on commands that the chip does not take. Each logs the command byte.</summary>
internal static class CommandRules
{
    public static Rule[] Create() =>
    [
        new(RuleId.UnsupportedCommand, "unsupported-command", Severity.Error)
        {
            What = "A display mode that the part lacks, a data command ending in binary 01 or 11, or a key read on a part without "
                + "keys.",
            Why = "The datasheet gives these no meaning. Often the driver was written for another part, or sends the highest bit "
                + "first.",
            Example = "chip TM1620\nsend 03",
            Fix = "Check --chip and the bit order (lowest first); 'htm16xx chips PART' lists the modes.",
            Describe = Unsupported,
        },
        new(RuleId.TestMode, "test-mode", Severity.Error)
        {
            What = "A data command has bit 3, the test bit, set.",
            Why = "Test mode is for the factory, and what it does is not published.",
            Example = "chip TM1638\nsend 48",
            Fix = "Send 40, 44 or 42.",
            Describe = (_, command) => $"command {command:X2} selects test mode",
        },
    ];

    private static string Unsupported(Part part, long command) => $"command {command:X2} " + (command >> 6, command & 3) switch
    {
        (0, _) when !part.IsMultiplexed => $"sets a display mode, and {part.Name} has no mode command",
        (0, long mode) => $"selects mode {mode}, and {part.Name} has only {PinName.Ranges(part.ModeNumbers)}",
        (_, 2) => $"reads keys, and {part.Name} has none",
        _ => "is a forbidden data command",
    };
}
