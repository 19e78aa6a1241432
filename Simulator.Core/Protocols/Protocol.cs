using Htm16xx.Sim.Protocols.TwoWire;

namespace Htm16xx.Sim.Protocols;

/// <summary>A bus and its commands. Each bus has a folder below this one, and each part names the one that it speaks.</summary>
internal sealed class Protocol
{
    private readonly Command[] commands = new Command[byte.MaxValue + 1];

    public Protocol(Func<byte, Command> decode)
    {
        for (int value = 0; value < commands.Length; value++)
            commands[value] = decode((byte)value);
    }

    /// <summary>How it frames bytes, if it is on the two-wire bus.</summary>
    public TwoWireFormat? TwoWire { get; init; }

    /// <summary>What a transaction's first byte means.</summary>
    public Command Decode(byte value) => commands[value];
}
