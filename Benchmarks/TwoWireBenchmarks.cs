using BenchmarkDotNet.Attributes;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.TwoWire;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Benchmarks;

/// <summary>The two-wire hot loop beside the three-wire one, with every rule on. Times are for one pin change.</summary>
[MemoryDiagnoser]
[MinColumn]
[MedianColumn]
public class TwoWireBenchmarks
{
    private const int Count = 4_000_000;

    private PinChange[] changes = [];
    private Part part = null!;
    private ChipModel chip = null!;

    [GlobalSetup(Target = nameof(ThreeWire))]
    public void MakeThreeWireTraffic()
    {
        part = PartCatalog.Get("TM1638");
        changes = Workload.Changes(10_000);
    }

    // Refreshes of six random digits, each with a key read.
    [GlobalSetup(Target = nameof(TwoWire))]
    public void MakeTwoWireTraffic()
    {
        part = PartCatalog.Get("TM1637");
        var edges = new EdgeQueue();
        var host = new TwoWireHost(edges, part.Protocol.TwoWire!, TwoWireHost.UsualTiming);
        var random = new Random(1);
        var digits = new byte[part.RamBytes];
        List<PinChange> kept = [new(SimTime.Zero, Pins.Bus)];
        while (kept.Count < Count)
        {
            random.NextBytes(digits);
            foreach (byte[] frame in (byte[][])[[0x40], [0xC0, .. digits], [0x8F], [0x42, 0xFF]])
            {
                host.Start();
                Array.ForEach(frame, value => host.WriteByte(value, inAck: DioDrive.Low));
                host.Stop();
            }

            while (edges.Changes.TryDequeue(out PinChange change))
            {
                if (change.Levels != kept[^1].Levels)
                    kept.Add(change);
            }
        }

        changes = [.. kept];
    }

    [IterationSetup]
    public void MakeChip() => chip = new ChipModel(part, new ChipSetup());

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public void ThreeWire() => chip.Apply(changes.AsSpan(0, Count));

    [Benchmark(OperationsPerInvoke = Count)]
    public void TwoWire() => chip.Apply(changes.AsSpan(0, Count));
}
