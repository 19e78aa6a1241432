using System.Collections.Concurrent;
using System.Numerics;
using Htm16xx.Sim.Captures.Analog;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Binary;

/// <summary>One analog channel's samples.</summary>
internal interface IVoltSource : IDisposable
{
    double Progress { get; }

    /// <summary>Fills both spans, unless the samples end first, and returns how many it gave.</summary>
    int Read(Span<float> volts, Span<SimTime> times);
}

/// <summary>Analog channels that were sampled together. One that ends early keeps its last value.</summary>
internal sealed class AnalogTrack(IReadOnlyList<(Selected Selected, IVoltSource Source)> lines, ConcurrentQueue<UnfinishedRise> rises)
    : Track
{
    private const int Batch = 4096;

    private readonly AnalogTrace trace = new(BitsOf(lines), rises);
    private readonly float[] volts = new float[Batch];
    private readonly VoltRows rows = new(BitsOf(lines), Batch);
    private readonly SimTime[] times = new SimTime[Batch];
    private readonly PinChange[] samples = new PinChange[Batch];
    private bool ended;

    public override double Progress => lines[0].Source.Progress;

    public override int Read(Span<PinChange> block)
    {
        while (!trace.HasChanges && !ended)
            AddBatch();
        return trace.Read(block);
    }

    public AnalogLevels? LevelsOf(Channel channel) => lines.Where(line => line.Selected.Channel == channel)
        .Select(line => trace.LevelsOf(BitOperations.Log2(line.Selected.Bits))).FirstOrDefault();

    public override void Dispose()
    {
        foreach (var (_, source) in lines)
            source.Dispose();
    }

    private static ulong BitsOf(IReadOnlyList<(Selected Selected, IVoltSource Source)> lines) =>
        lines.Aggregate(0UL, (bits, line) => bits | line.Selected.Bits);

    private void AddBatch()
    {
        int longest = 0;
        foreach (var (selected, source) in lines)
        {
            int count = source.Read(volts, times);
            longest = Math.Max(longest, count);
            volts.AsSpan(count).Fill(float.NaN);
            for (ulong bits = selected.Bits; bits != 0; bits &= bits - 1)
                volts.CopyTo(rows[BitOperations.TrailingZeroCount(bits)]);
        }

        for (int row = 0; row < longest; row++)
            samples[row] = new PinChange(times[row], 0);
        trace.Add(samples.AsSpan(0, longest), rows);
        End = longest > 0 ? times[longest - 1] : End;
        ended = longest < Batch;
        if (ended)
            trace.Finish();
    }
}
