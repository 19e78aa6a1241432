namespace Htm16xx.Sim.Protocols.ThreeWire;

/// <summary>The command table of the bus with STB, CLK and DIO. Nothing else looks into a command's bits.</summary>
/// <remarks>
/// <code>
/// 00xx xxMM  display mode
/// 01xx TFRR  data command: test mode, fixed address, and RR 00 to write or 10 to read keys
/// 10xx DBBB  display control: on, and the brightness
/// 11AA AAAA  address
/// </code>
/// </remarks>
internal static class ThreeWireCommands
{
    public const byte ReadKeys = DataGroup | ReadTransfer;

    private const int GroupBits = 0b1100_0000;
    private const int ModeGroup = 0b0000_0000;
    private const int DataGroup = 0b0100_0000;
    private const int DisplayGroup = 0b1000_0000;

    private const int ReservedBits = 0b0011_0000;
    private const int ModeReservedBits = 0b0011_1100;
    private const int ModeBits = 0b0000_0011;
    private const int TestBit = 0b0000_1000;
    private const int FixedAddressBit = 0b0000_0100;
    private const int TransferBits = 0b0000_0011;
    private const int WriteTransfer = 0b00;
    private const int ReadTransfer = 0b10;
    private const int DisplayOnBit = 0b0000_1000;
    private const int BrightnessBits = 0b0000_0111;
    private const int AddressBits = 0b0011_1111;

    public static Protocol Protocol { get; } = new(Decode);

    /// <summary>For parts whose datasheets let the x bits be anything, and bits 4 and 5 of an address too.</summary>
    public static Protocol IgnoringUnusedBits { get; } = new(value => Decode((byte)(value & ~UnusedBitsOf(value))) with { Value = value });

    private static int UnusedBitsOf(byte value) => (value & GroupBits) == ModeGroup ? ModeReservedBits : ReservedBits;

    private static Command Decode(byte value) => (value & GroupBits) switch
    {
        ModeGroup => new Command(value, CommandKind.Mode, (byte)(value & ModeBits))
        {
            HasReservedBits = (value & ModeReservedBits) != 0,
        },
        DataGroup => new Command(value, TransferOf(value))
        {
            IsFixedAddress = (value & FixedAddressBit) != 0,
            IsTestMode = (value & TestBit) != 0,
            HasReservedBits = (value & ReservedBits) != 0,
        },
        DisplayGroup => new Command(value, CommandKind.Display, (byte)(value & BrightnessBits))
        {
            TurnsOn = (value & DisplayOnBit) != 0,
            HasReservedBits = (value & ReservedBits) != 0,
        },
        _ => new Command(value, CommandKind.Address, (byte)(value & AddressBits)),
    };

    private static CommandKind TransferOf(byte value) => (value & TransferBits) switch
    {
        WriteTransfer => CommandKind.Write,
        ReadTransfer => CommandKind.Read,
        _ => CommandKind.Forbidden,
    };
}
