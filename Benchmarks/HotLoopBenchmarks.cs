using BenchmarkDotNet.Attributes;

namespace Htm16xx.Sim.Benchmarks;

/// <summary>The chip alone, with every rule on, fed from memory. Times are for one pin change.</summary>
[MemoryDiagnoser]
public class HotLoopBenchmarks
{
    // Far more bits than a branch predictor can learn.
    private const int Count = 200_000;
    private const int BlockLength = 4096;

    private readonly PinChange[] legal = Workload.Changes(500)[..Count];
    private readonly PinChange[] tooFast;
    private readonly ChipModel legalChip = NewChip();
    private readonly ChipModel tooFastChip = NewChip();

    // Fifty times the speed puts every interval under its limit.
    public HotLoopBenchmarks() => tooFast = [.. legal.Select(change => change with { Time = new SimTime(change.Time.Picoseconds / 50) })];

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public long Legal() => Play(legalChip, legal);

    [Benchmark(OperationsPerInvoke = Count)]
    public long EveryEdgeBreaksARule() => Play(tooFastChip, tooFast);

    private static ChipModel NewChip() => new(PartCatalog.Get("TM1638"), new ChipSetup());

    // Each pass is moved to after the last as it is copied into a block, as a reader would fill one; the copy is in the figure.
    private static long Play(ChipModel chip, ReadOnlySpan<PinChange> changes)
    {
        Span<PinChange> block = stackalloc PinChange[BlockLength];
        SimTime offset = chip.Now + SimTime.FromMicroseconds(10);
        for (; !changes.IsEmpty; changes = changes[Math.Min(BlockLength, changes.Length)..])
        {
            Span<PinChange> filled = block[..Math.Min(BlockLength, changes.Length)];
            ReadOnlySpan<PinChange> source = changes[..filled.Length];
            for (int i = 0; i < filled.Length; i++)
                filled[i] = new PinChange(source[i].Time + offset, source[i].Levels);
            chip.Apply(filled);
        }

        return chip.Port.Transactions;
    }
}
