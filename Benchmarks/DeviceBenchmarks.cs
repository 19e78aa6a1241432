using BenchmarkDotNet.Attributes;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Benchmarks;

/// <summary>The virtual device through its public calls. Times are for one pin change.</summary>
[MemoryDiagnoser]
[MinColumn]
[MedianColumn]
public class DeviceBenchmarks
{
    private const int Count = 200_000;

    private readonly PinChange[] changes = Workload.Changes(500);
    private readonly VirtualChip chip = new("TM1638");

    [Benchmark(OperationsPerInvoke = Count)]
    public SimTime SetPins()
    {
        SimTime offset = chip.Now;
        for (int i = 1; i <= Count; i++)
        {
            (SimTime time, ulong levels) = changes[i];
            ulong changed = levels ^ changes[i - 1].Levels;
            if (changed == Pins.Clk)
                chip.SetClk(time + offset, (levels & changed) != 0);
            else if (changed == Pins.Dio)
                chip.SetDio(time + offset, (levels & changed) != 0 ? DioDrive.Released : DioDrive.Low);
            else
                chip.SetStb(time + offset, (levels & changed) != 0);
        }

        chip.SetStb(chip.Now + SimTime.FromMicroseconds(2), true);
        return chip.Now;
    }
}
