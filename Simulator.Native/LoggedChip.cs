namespace Htm16xx.Sim.Native;

/// <summary>A chip and its open VCD log, which C finishes through the chip's handle.</summary>
internal sealed class LoggedChip(VirtualChip chip)
{
    public VirtualChip Chip { get; } = chip;

    public IDisposable? Log { get; set; }

    public void FinishLog()
    {
        using IDisposable? finishing = Log;
        Log = null;
    }
}
