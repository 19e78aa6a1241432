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

    public RawFrame With(bool isHigh) => new(Clocks < KeptBits ? Bits | ((isHigh ? 1u : 0) << (int)Clocks) : Bits, Clocks + 1);

    /// <summary>One of the first three bytes.</summary>
    public byte ByteAt(int index, TwoWireFormat format) => format.InLineOrder((byte)(Bits >> (index * format.ClocksPerByte)));
}
