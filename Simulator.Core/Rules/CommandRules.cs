using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Rules;

/// <summary>The rules on what a transaction holds: its framing, its command and where its data goes.</summary>
internal static class CommandRules
{
    public static Rule[] Create() =>
    [
        new(RuleId.UnsupportedCommand, "unsupported-command", Severity.Error)
        {
            What = "The firmware asks for a display mode or a key read that this part does not have, or sends a data command "
                + "whose lowest bit is 1. A mode sent to a part that has no mode command is only a warning.",
            Why = "The datasheet gives these no meaning. Often the driver was written for another part.",
            Example = "chip TM1620\nsend 03",
            Fix = $"Check {Setting.Chip}; 'htm16xx chips PART' lists the part's modes and keys. The data commands are 40, 44 and 42.",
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
        new(RuleId.PartialByte, "partial-byte", Severity.Warning)
        {
            What = "STB rises inside a command or data byte. A stray clock before the first command is only a note.",
            Why = "The chip drops the unfinished byte. The cause is often a stray clock edge, or STB rising before an SPI "
                + "transfer has ended.",
            Example = "chip TM1638\nsend C0 3F bits 101",
            Fix = "Send whole bytes, and let the last end before raising STB. Set CLK to its idle level only while STB is high.",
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
            What = "An address command points past the RAM, and data follows. Zeros, or an address that the sheet allows, are a note.",
            Why = "The bytes go nowhere, and so does all data before the next good address.",
            Example = "chip TM1638\nsend D0 3F",
            Fix = "Keep addresses within the RAM, which 'htm16xx chips PART' shows. GRIDn starts at address 2(n-1).",
            Describe = (part, address) => $"data was sent to address {address:X2}, and the RAM ends at {part.LastRamAddress:X2}",
        },
        new(RuleId.AddressOverrun, "address-overrun", Severity.Warning)
        {
            What = "Auto-increment writes past the last address. It is a note where that changes nothing and loses nothing.",
            Why = "What happens then is not published. The model drops data for missing addresses and wraps from 0F to 00, "
                + "or on a TM1637 from 05.",
            Example = "chip TM1628\nsend 40\nsend CC 01 02 03",
            Fix = "Send no more bytes than the RAM has left after the address; 'htm16xx chips PART' shows its size.",
            Describe = (part, _) => $"auto-increment ran past the last address, {part.LastRamAddress:X2}",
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
    ];

    private static string Unsupported(Part part, long command) => $"command {command:X2} " + part.Protocol.Decode((byte)command) switch
    {
        { Kind: CommandKind.Mode } when !part.IsMultiplexed => $"sets a display mode, and {part.Name} has no mode command",
        { Kind: CommandKind.Mode, Operand: byte mode } =>
            $"selects mode {mode}, and {part.Name} has only {PinName.Ranges(part.ModeNumbers)}",
        { Kind: CommandKind.Undefined } => $"is not one that {part.Name} defines",
        { IsRead: true } => $"reads keys, and {part.Name} has none",
        _ => "is a forbidden data command",
    };
}
