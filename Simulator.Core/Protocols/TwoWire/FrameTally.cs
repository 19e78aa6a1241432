using System.Numerics;
using Htm16xx.Sim.Protocols.ThreeWire;

namespace Htm16xx.Sim.Protocols.TwoWire;

/// <summary>How much a series of frames looks like one two-wire protocol. Pin finding and the diagnosis of a run both go by it.</summary>
/// <param name="protocol">The commands.</param>
/// <param name="format">How to make bytes: the protocol's own way, unless a fault is being tried.</param>
internal struct FrameTally(Protocol protocol, TwoWireFormat format)
{
    /// <summary>More bytes than any driver sends in a frame.</summary>
    public const int MostBytes = 2 * FrameShape.LongestWrite;

    // The key codes of every part that has Titan's commands are from here up, and the TM1650's are below its top bit.
    private const int LeastTitanKeyCode = 0xE8;
    private const int PairedKeyCodes = 0x80;

    private uint kinds;
    private uint addresses;
    private bool followsBareAddress;

    public FrameTally(Protocol protocol)
        : this(protocol, protocol.TwoWire!)
    {
    }

    public readonly Protocol Protocol => protocol;

    public long Frames { get; private set; }

    /// <summary>As working firmware sends them.</summary>
    public long Usual { get; private set; }

    /// <summary>This protocol, with a slip such as an unmasked brightness.</summary>
    public long Slips { get; private set; }

    /// <summary>A command that takes bytes, without them: a probe, or a host that gave up for want of an ACK.</summary>
    public long Bare { get; private set; }

    /// <summary>Not whole bytes.</summary>
    public long Broken { get; private set; }

    /// <summary>Those of the broken that are a write with no ACK clocks.</summary>
    public long WithoutAckClocks { get; private set; }

    /// <summary>Whole bytes that no driver of this chip would send.</summary>
    public long Foreign { get; private set; }

    /// <summary>For other devices, on a bus that can be shared.</summary>
    public long Others { get; private set; }

    /// <summary>A command and then more commands.</summary>
    public long Merged { get; private set; }

    public long WholeWrites { get; private set; }

    /// <summary>An address alone, and then a frame that is no command.</summary>
    public long SplitWrites { get; private set; }

    /// <summary>Whole bytes, and then just the clock that a STOP needs.</summary>
    public long Tidy { get; private set; }

    /// <summary>DIO is high where the chip should acknowledge one of the first bytes.</summary>
    public long Unanswered { get; private set; }

    public readonly long Bad => Broken + Foreign + Merged;

    /// <summary>Whether it is mostly commands, and more varied ones than an I2C device would spell by chance.</summary>
    public readonly bool IsConvincing => Usual > 2 * Bad && (format.HasPairs
        ? WholeWrites > 0 && BitOperations.PopCount(kinds) + BitOperations.PopCount(addresses) > 2
        : BitOperations.PopCount(kinds) > 1 || BitOperations.PopCount(addresses) > 2);

    /// <summary>Whether there are commands and hardly anything else, however few.</summary>
    public readonly bool IsPlausible => Usual + Slips + Bare > 2 * (Bad + Others);

    public void Add(RawFrame frame)
    {
        if (frame.IsEmpty)
            return;
        Frames++;
        long badBefore = Bad + Others;
        bool mayBeData = followsBareAddress;
        followsBareAddress = false;
        Sort(frame);
        if (mayBeData && Bad + Others > badBefore)
            SplitWrites++;
    }

    private void Sort(RawFrame frame)
    {
        // The last byte counts even without its ACK clock, which leaves -1 over.
        long bytes = (frame.Clocks + format.ClocksPerByte - TwoWireFormat.BitsPerByte) / format.ClocksPerByte;
        long spareClocks = frame.Clocks - (bytes * format.ClocksPerByte);
        Tidy += spareClocks == 1 ? 1 : 0;
        Unanswered += frame.LacksAck(bytes, format) ? 1 : 0;
        Command command = protocol.Decode(frame.ByteAt(0, format));
        if (bytes == 0 || (spareClocks is < 0 or > 2 && !command.IsRead))
            CountBroken(frame);
        else if (spareClocks == 2 && command.Kind != CommandKind.Undefined && FrameShape.HasUsualLength(command, bytes))
            Slips++;
        else if (bytes == 1 && command.Kind is CommandKind.Address or CommandKind.Read or CommandKind.System)
            CountBare(command);
        else if (format.HasPairs)
            SortPair(command, frame.ByteAt(1, format), bytes);
        else
            SortTitan(command, frame.ByteAt(1, format), bytes);
    }

    private void SortPair(Command command, byte second, long bytes)
    {
        bool hasWrongByte = command.IsRead
            ? second >= PairedKeyCodes
            : command.Kind == CommandKind.System && new SystemByte(second).HasReservedBits;
        if (command.Kind == CommandKind.Undefined && !TwoWireCommands.ReadsDigitAddress(command.Value))
            Others++;
        else if (command.Kind == CommandKind.Undefined || bytes > 2 || hasWrongByte)
            Foreign++;
        else if (!command.HasReservedBits)
            CountUsual(command);
    }

    private void SortTitan(Command command, byte second, long bytes)
    {
        switch (command.Kind)
        {
            // Some working drivers send 00, and run on after a key byte.
            case CommandKind.Undefined when command.Value == 0 && bytes == 1:
            case CommandKind.Read when bytes > 2 && second >= LeastTitanKeyCode:
                Slips++;
                break;
            case CommandKind.Undefined or CommandKind.Forbidden:
            case CommandKind.Read when second < LeastTitanKeyCode || !format.IsAcknowledged:
            case CommandKind.Address when command.HasReservedBits:
            case CommandKind.Display when command.Value >= FrameShape.SlipsBelow:
            case CommandKind.Write when command.HasReservedBits:
                Foreign++;
                break;
            case CommandKind.Address when bytes > MostBytes:
            case CommandKind.Write or CommandKind.Display when bytes > 2 && FrameShape.IsPlain(protocol.Decode(second)):
                Merged++;
                break;
            case CommandKind.Write or CommandKind.Display when bytes > 1:
                Foreign++;
                break;
            default:
                if (FrameShape.IsPlain(command))
                    CountUsual(command);
                else
                    Slips++;
                break;
        }
    }

    // With no ACK clocks, a lone command's STOP is hidden by the ACK. So such commands, of nine clocks each, may come before the address.
    private void CountBroken(RawFrame frame)
    {
        const int MostLeading = 2;
        const int BytesInRefresh = 5;
        Broken++;
        int leading = 0;
        while (leading < MostLeading && protocol.Decode(frame.ByteAt(leading, format)).Kind is CommandKind.Write or CommandKind.Display)
            leading++;
        Command first = protocol.Decode(frame.ByteAt(leading, format));
        (long bytes, long stopClocks) = Math.DivRem(frame.Clocks - (leading * format.ClocksPerByte), TwoWireFormat.BitsPerByte);

        // A short write alone could as well have lost its last clocks.
        if (first.Kind == CommandKind.Address && stopClocks == 1 && bytes >= (leading > 0 ? 2 : BytesInRefresh))
            WithoutAckClocks++;
    }

    private void CountBare(Command command)
    {
        Bare++;
        followsBareAddress = command.Kind == CommandKind.Address;
    }

    private void CountUsual(Command command)
    {
        Usual++;
        kinds |= 1u << (int)command.Kind;
        if (command.Kind != CommandKind.Address)
            return;
        WholeWrites++;
        addresses |= 1u << command.Operand;
    }
}
