using BenchmarkDotNet.Attributes;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Signals;
using Htm16xx.Sim.Waveforms;

namespace Htm16xx.Sim.Benchmarks;

/// <summary>The VCD writer, with its output thrown away.</summary>
[MemoryDiagnoser]
public class WaveBenchmarks
{
    private const int Seconds = 20;
    private const int Edges = 200_000;

    private readonly PinChange[] traffic = Workload.Changes(500);

    /// <summary>The time is for one simulated second of a fully lit HTM1628.</summary>
    [Benchmark(OperationsPerInvoke = Seconds)]
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1822", Justification = "BenchmarkDotNet needs an instance method.")]
    public SimTime SteadyScan()
    {
        var chip = new ChipModel(PartCatalog.Get("HTM1628"), new ChipSetup { PowerOn = true });
        chip.Registers.Execute(chip.Part.Protocol.Decode(0xC0));
        for (int address = 0; address < chip.Part.RamBytes; address++)
            chip.Registers.Data(0xFF, address + 1);
        chip.Registers.Execute(chip.Part.Protocol.Decode(0x8F));
        return Dump(chip, [], SimTime.FromSeconds(Seconds));
    }

    /// <summary>The time is for one bus edge of the standard workload.</summary>
    [Benchmark(OperationsPerInvoke = Edges)]
    public SimTime BusyBus() =>
        Dump(new ChipModel(PartCatalog.Get("TM1638"), new ChipSetup()), traffic.AsSpan(0, Edges), traffic[Edges].Time);

    private static SimTime Dump(ChipModel chip, ReadOnlySpan<PinChange> changes, SimTime end)
    {
        var writer = new VcdWriter(Stream.Null, chip.Part, new VcdOptions());
        chip.Probe = new WireProbe(chip, writer, SimTime.Zero, end);
        chip.Apply(changes);
        chip.AdvanceTo(end);
        writer.Finish(end);
        return chip.Now;
    }
}
