using System.Collections.Concurrent;
using System.Numerics;

namespace Htm16xx.Sim.Captures.Analog;

/// <summary>A line that was still on its way up when another rose.</summary>
/// <param name="Time">Of the other line's edge.</param>
/// <param name="ClockBit">Which bit of the changes the other line is.</param>
/// <param name="DataBit">Which bit the slow one is.</param>
/// <param name="Volts">How far it had come.</param>
internal readonly record struct UnfinishedRise(SimTime Time, int ClockBit, int DataBit, float Volts);

/// <summary>
/// Finds every <see cref="UnfinishedRise"/>, which a comparator would show late or not at all. It does not know which line is a clock,
/// or whether the bit mattered.
/// </summary>
/// <param name="rises">Where they go.</param>
internal sealed class RiseWatch(ConcurrentQueue<UnfinishedRise> rises)
{
    // Shares of the swing. Under the first a line has not left its low, and from the second it reads as high.
    private const float LeftLow = 0.05f;
    private const float ReadsHigh = 0.7f;
    private const float LeastClimb = 0.02f;

    private const int FewestSamples = 6;

    // Not every reading of a capture takes them.
    private const int MostWaiting = 1 << 16;

    // For each bit, the row at which it last fell; negative once that row has gone.
    private readonly int[] fellAt = [.. Enumerable.Repeat(-1, CaptureReader.MaxSelected)];

    public void OnFall(ulong bits, int row)
    {
        for (; bits != 0; bits &= bits - 1)
            fellAt[BitOperations.TrailingZeroCount(bits)] = row;
    }

    /// <summary>Whether a line was climbing through the low of a clock that has now risen.</summary>
    public bool IsClimbing(ReadOnlySpan<float> volts, LogicSwing swing, int clockBit, int row)
    {
        float reached = (volts[row] - swing.Low) / swing.Height;
        int start = fellAt[clockBit];
        if (reached is <= LeftLow or >= ReadsHigh || start < 0 || row - start < FewestSamples)
            return false;

        // The first third holds the output's delay, and whatever rings after the clock's fall.
        int third = (row - start) / 3;
        float earlier = Comparator.Mean(volts.Slice(row - (2 * third), third));
        float later = Comparator.Mean(volts.Slice(row - third, third));
        float noise = 2 * Roughness(volts[(row - (2 * third))..row]) / MathF.Sqrt(third);
        return later > swing.Low + (LeftLow * swing.Height) && later - earlier > (LeastClimb * swing.Height) + noise;
    }

    public void Add(UnfinishedRise rise)
    {
        if (rises.Count < MostWaiting)
            rises.Enqueue(rise);
    }

    /// <summary>The rows are numbered afresh, without the first so many.</summary>
    public void Drop(int rows)
    {
        foreach (ref int row in fellAt.AsSpan())
            row = Math.Max(-1, row - rows);
    }

    // The mean second difference: nothing on a straight slope, and about twice the standard deviation of noise.
    private static float Roughness(ReadOnlySpan<float> volts)
    {
        float sum = 0;
        for (int i = 2; i < volts.Length; i++)
            sum += Math.Abs(volts[i] - (2 * volts[i - 1]) + volts[i - 2]);
        return sum / (volts.Length - 2);
    }
}
