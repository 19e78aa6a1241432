namespace Htm16xx.Sim.Native;

/// <summary>What a chip's handle stands for: the chip, and its open VCD log.</summary>
internal sealed class HeldChip(VirtualChip device)
{
    public VirtualChip Device { get; } = device;

    public IDisposable? Log { get; set; }

    public void FinishLog()
    {
        using IDisposable? finishing = Log;
        Log = null;
    }
}
