using Htm16xx.Sim.Protocols.ThreeWire;

namespace Htm16xx.Sim.Protocols.TwoWire;

/// <summary>How bytes go between a START and a STOP on the bus that has only CLK and DIO.</summary>
/// <param name="Typical">The best-known part that speaks it.</param>
internal sealed record TwoWireFormat(string Typical)
{
    public const int BitsPerByte = 8;

    /// <summary>The chip pulls DIO low for a ninth clock after each byte.</summary>
    public bool IsAcknowledged { get; init; }

    public bool IsHighestBitFirst { get; init; }

    /// <summary>
    /// A frame is a command and one byte. The command passes for an I2C address, so the chip may share its bus, and leaves other first
    /// bytes unanswered.
    /// </summary>
    public bool HasPairs { get; init; }

    public int ClocksPerByte => IsAcknowledged ? BitsPerByte + 1 : BitsPerByte;

    /// <summary>From a byte to its bits with the first sent lowest, or back.</summary>
    public byte InLineOrder(byte value) => IsHighestBitFirst ? (byte)FrameShape.Reverse(value) : value;
}
