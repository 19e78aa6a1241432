using Htm16xx.Sim.Captures.Binary;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Saleae;

/// <summary>One channel of a .sal file.</summary>
internal sealed class SalTrack(string name, SalChunks chunks, ulong bits, SampleClock clock) : Track
{
    private bool? wasHigh;
    private long lastSample;

    public override double Progress => chunks.Progress;

    public override int Read(Span<PinChange> block)
    {
        int count = 0;
        while (count < block.Length && chunks.NextRun(out long start, out bool isHigh))
        {
            if (chunks.Sample > clock.LastSample)
                throw CaptureLimits.TooLong(name);
            if (isHigh != wasHigh)
                block[count++] = new PinChange(clock.TimeOf(start), isHigh ? bits : 0);
            (wasHigh, lastSample) = (isHigh, chunks.Sample - 1);
        }

        End = clock.TimeOf(lastSample);
        return count;
    }

    public override void Dispose() => chunks.Dispose();
}
