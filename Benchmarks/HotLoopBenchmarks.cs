using BenchmarkDotNet.Attributes;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Benchmarks;

/// <summary>The chip alone, with every rule on, fed from memory. Times are for one pin change.</summary>
[MemoryDiagnoser]
[MinColumn]
[MedianColumn]
public class HotLoopBenchmarks
{
    private const int Count = 9_000_000;

    private PinChange[] changes = [];
    private ChipModel chip = null!;

    [GlobalSetup(Target = nameof(Legal))]
    public void MakeLegalTraffic() => changes = Workload.Changes(20_000);

    [GlobalSetup(Target = nameof(EveryEdgeBreaksARule))]
    public void MakeHastyTraffic() => changes = Workload.HastyChanges(20_000);

    [IterationSetup]
    public void MakeChip() => chip = new ChipModel(PartCatalog.Get("TM1638"), new ChipSetup());

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public void Legal() => chip.Apply(changes.AsSpan(0, Count));

    [Benchmark(OperationsPerInvoke = Count)]
    public void EveryEdgeBreaksARule() => chip.Apply(changes.AsSpan(0, Count));
}
