using System.Numerics;
using System.Runtime.InteropServices;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Binary;

/// <summary>One channel stored as a bit for each sample, lowest first. It is searched 64 samples at a time.</summary>
internal sealed class BitTrack(Stream stream, long sampleCount, ulong bits, SampleClock clock) : Track
{
    private readonly ulong[] words = new ulong[1 << 13];
    private long firstSample;
    private int length;
    private int next;

    // The edges still to report in the word before the next, and that word's last level in every bit.
    private ulong edges;
    private ulong idle;
    private ulong? levels;

    public override double Progress => Math.Min(1, (double)firstSample / sampleCount);

    public override int Read(Span<PinChange> block)
    {
        int count = 0;
        if (levels is null && Fill())
        {
            idle = 0 - (words[0] & 1);
            levels = idle & bits;
            block[count++] = new PinChange(SimTime.Zero, idle & bits);
            End = clock.TimeOf(sampleCount - 1);
        }

        while (count < block.Length && (edges != 0 || FindEdges()))
        {
            long sample = firstSample + (64L * (next - 1)) + BitOperations.TrailingZeroCount(edges);
            edges &= edges - 1;
            if (sample < sampleCount)
                block[count++] = new PinChange(clock.TimeOf(sample), (levels ^= bits).GetValueOrDefault());
        }

        return count;
    }

    public override void Dispose() => stream.Dispose();

    private bool FindEdges()
    {
        int skipped;
        while ((skipped = words.AsSpan(next..length).IndexOfAnyExcept(idle)) < 0)
        {
            if (!Fill())
                return false;
        }

        next += skipped;
        ulong word = words[next++];
        edges = word ^ ((word << 1) | (idle & 1));
        idle = (ulong)((long)word >> 63);
        return true;
    }

    private bool Fill()
    {
        var bytes = MemoryMarshal.AsBytes(words.AsSpan());
        firstSample += 64L * length;
        (next, length) = (0, (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) + 7) / 8);
        return length > 0;
    }
}
