using Htm16xx.Sim.Captures.Binary;

namespace Htm16xx.Sim.Captures.Saleae;

/// <summary>One channel of a .sal file, less what the user trimmed away.</summary>
internal sealed class SalTrack(string name, SalChunks chunks, ulong bits, SampleClock clock) : Track
{
    private bool? wasHigh;

    public override double Progress => chunks.Progress;

    public override int Read(Span<PinChange> block)
    {
        int count = 0;
        while (count < block.Length && chunks.NextRun(out long start, out bool isHigh))
        {
            if (chunks.Sample > clock.LastSample)
                throw CaptureLimits.TooLong(name);
            if (isHigh == wasHigh || chunks.Sample <= chunks.FirstKept || start > chunks.LastKept)
                continue;
            block[count++] = new PinChange(clock.TimeOf(Math.Max(start, chunks.FirstKept)), isHigh ? bits : 0);
            wasHigh = isHigh;
        }

        if (wasHigh is not null)
            End = clock.TimeOf(Math.Max(chunks.FirstKept, Math.Min(Math.Min(chunks.Sample - 1, chunks.LastKept), clock.LastSample)));
        return count;
    }

    public override void Dispose() => chunks.Dispose();
}
