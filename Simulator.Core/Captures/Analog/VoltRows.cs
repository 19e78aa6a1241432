using System.Numerics;

namespace Htm16xx.Sim.Captures.Analog;

/// <summary>Room for some rows of volts, kept line by line.</summary>
/// <param name="analogBits">The lines, as bits of a change.</param>
/// <param name="mostRows">How many rows.</param>
internal sealed class VoltRows(ulong analogBits, int mostRows)
{
    private readonly float[] volts = GC.AllocateUninitializedArray<float>(BitOperations.PopCount(analogBits) * mostRows);

    /// <summary>The samples of the line at a bit.</summary>
    public Span<float> this[int bit] => volts.AsSpan(BitOperations.PopCount(analogBits & ((1UL << bit) - 1)) * mostRows, mostRows);
}
