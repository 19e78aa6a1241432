using Htm16xx.Sim.Protocols.ThreeWire;

namespace Htm16xx.Sim.Protocols.TwoWire;

/// <summary>The command tables of the two-wire bus.</summary>
/// <remarks>
/// Most parts have the three-wire commands without the display mode, and with four address bits. The TM1650 has its own:
/// <code>
/// 0100 1000  system command, then a <see cref="SystemByte"/>
/// 0100 1xx1  read a key code
/// 0110 1AA0  address, then that digit's segments
/// </code>
/// </remarks>
internal static class TwoWireCommands
{
    private const int AddressBits = 0b0000_1111;

    private const int PairGroupBits = 0b1111_1000;
    private const int SystemGroup = 0b0100_1000;
    private const int DigitGroup = 0b0110_1000;
    private const int DigitBits = 0b0000_0110;
    private const int ReadBit = 0b0000_0001;

    // Of the four that the table allows, the one that every clone takes.
    private const byte ReadKeyCode = SystemGroup | DigitBits | ReadBit;

    public static Protocol Acknowledged { get; } = new(DecodeTitan) { TwoWire = new("TM1637") { IsAcknowledged = true } };

    public static Protocol WriteOnly { get; } = new(DecodeTitan) { TwoWire = new("TM1640") };

    public static Protocol Paired { get; } = new(DecodePair)
    {
        TwoWire = new("TM1650") { IsAcknowledged = true, IsHighestBitFirst = true, HasPairs = true },
    };

    public static IReadOnlyList<Protocol> All { get; } = [Acknowledged, WriteOnly, Paired];

    public static byte ReadKeys(TwoWireFormat format) => format.HasPairs ? ReadKeyCode : ThreeWireCommands.ReadKeys;

    /// <summary>Whether a first byte reads from an I2C address that a TM1650 only takes writes at.</summary>
    public static bool ReadsDigitAddress(byte value) => (value & (PairGroupBits | ReadBit)) == (DigitGroup | ReadBit);

    private static Command DecodeTitan(byte value) => ThreeWireCommands.Protocol.Decode(value) switch
    {
        { Kind: CommandKind.Mode } => new Command(value, CommandKind.Undefined),
        { Kind: CommandKind.Address } address =>
            address with { Operand = (byte)(value & AddressBits), HasReservedBits = address.Operand > AddressBits },
        Command other => other,
    };

    private static Command DecodePair(byte value) => (value & (PairGroupBits | ReadBit)) switch
    {
        SystemGroup => new Command(value, CommandKind.System) { HasReservedBits = (value & DigitBits) != 0 },
        SystemGroup | ReadBit => new Command(value, CommandKind.Read),
        DigitGroup => new Command(value, CommandKind.Address, (byte)((value & DigitBits) >> 1)),
        _ => new Command(value, CommandKind.Undefined),
    };
}
