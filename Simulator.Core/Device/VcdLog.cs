using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Waveforms;

namespace Htm16xx.Sim.Device;

/// <summary>A running chip's waveforms on their way to a file, which appears when this is disposed.</summary>
internal sealed class VcdLog : IDisposable
{
    private readonly ChipModel chip;
    private readonly OutputFile file;
    private readonly VcdWriter writer;
    private readonly WireProbe probe;

    public VcdLog(ChipModel chip, LogHeader header, string path, params IEnumerable<string> inputs)
    {
        this.chip = chip;
        file = new OutputFile(path, OutputKind.Vcd, inputs);
        var all = SignalSet.All(chip.Part);
        writer = new VcdWriter(file.Stream, chip.Part, new VcdOptions
        {
            Signals = all with { Registers = [.. all.Registers, .. HostSignals.Of(chip.Part)] },
            Comment = header.ToString(),
        });
        probe = new WireProbe(chip, writer, chip.Now, SimTime.Limit) { WatchesHost = true };
        chip.Probe = probe;
    }

    public void Dispose()
    {
        if (chip.Probe != probe)
            return;
        chip.Probe = null;
        using (file)
        {
            // One step past now, so that the last changes are in the file.
            SimTime end = chip.Now + SimTime.FromNanoseconds(1);
            probe.WriteUntil(end);
            writer.Finish(end);
            file.Commit();
        }
    }
}
