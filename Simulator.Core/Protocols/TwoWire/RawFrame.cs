using System.Runtime.CompilerServices;

namespace Htm16xx.Sim.Protocols.TwoWire;

/// <summary>What DIO carried from a START to the next STOP or START, before it is known how that makes bytes.</summary>
/// <param name="Bits">Its level at the first rising clocks, the first lowest.</param>
/// <param name="Clocks">How many there were in all.</param>
internal readonly record struct RawFrame(uint Bits, long Clocks)
{
    private const int KeptBits = 32;

    // A STOP needs one clock, and pins make another as they become outputs.
    private const int MostIdleClocks = 2;

    /// <summary>Whether it has too few clocks to have been meant as a byte.</summary>
    public bool IsEmpty => Clocks <= MostIdleClocks;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RawFrame With(bool isHigh) => With(isHigh ? 1u : 0, count: 1);

    /// <summary>With several more clocks, whose levels are given with the first lowest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RawFrame With(uint levels, int count) => new(Clocks < KeptBits ? Bits | (levels << (int)Clocks) : Bits, Clocks + count);

    /// <summary>Whether DIO is high in the ACK clock of one of the first bytes.</summary>
    public bool LacksAck(long bytes, TwoWireFormat format)
    {
        for (int index = 0; format.IsAcknowledged && index < Math.Min(bytes, KeptBits / format.ClocksPerByte); index++)
        {
            if ((Bits >> ((index * format.ClocksPerByte) + TwoWireFormat.BitsPerByte) & 1) != 0)
                return true;
        }

        return false;
    }

    /// <summary>One of the first three bytes.</summary>
    public byte ByteAt(int index, TwoWireFormat format) => format.InLineOrder((byte)(Bits >> (index * format.ClocksPerByte)));
}
