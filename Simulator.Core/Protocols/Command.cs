using System.Runtime.InteropServices;

namespace Htm16xx.Sim.Protocols;

internal enum CommandKind : byte
{
    Mode,
    Write,
    Read,

    /// <summary>A data command that is neither a write nor a read.</summary>
    Forbidden,
    Display,
    Address,

    /// <summary>The TM1650's display control, which comes in the next byte.</summary>
    System,

    /// <summary>No command of the part.</summary>
    Undefined,
}

/// <summary>What the first byte of a transaction asks for, whether or not a given part can do it.</summary>
/// <param name="Value">The byte.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Operand">The mode, the brightness or the address; 0 in a data command.</param>
/// <remarks>Padded to fill a register, so that it is copied in one move.</remarks>
[StructLayout(LayoutKind.Sequential, Size = 8)]
internal readonly record struct Command(byte Value, CommandKind Kind, byte Operand = 0)
{
    /// <summary>Of a data command: the address pointer stays where it is.</summary>
    public bool IsFixedAddress { get; init; }

    /// <summary>Of a data command.</summary>
    public bool IsTestMode { get; init; }

    /// <summary>Of a display command.</summary>
    public bool TurnsOn { get; init; }

    /// <summary>A bit is set that the chip ignores, and that the datasheet says to write as 0.</summary>
    public bool HasReservedBits { get; init; }

    public bool IsRead => Kind == CommandKind.Read;
}
