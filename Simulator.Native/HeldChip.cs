using System.Runtime.CompilerServices;

namespace Htm16xx.Sim.Native;

/// <summary>What a chip's handle stands for: the chip, the pin changes queued for it, and its open VCD log.</summary>
internal sealed unsafe class HeldChip(VirtualChip chip)
{
    private nuint handle;
    private PinQueue* queue;

    public IDisposable? Log { get; set; }

    /// <summary>Gives the chip its handle.</summary>
    public nuint Register()
    {
        handle = Handles.Add(this);
        queue = PinQueue.OfSlot(Handles.SlotOf(handle));
        return handle;
    }

    /// <summary>The only way to the chip, so that nothing sees it with changes still queued.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public VirtualChip CatchUp()
    {
        if (queue is not null)
            queue->Close(chip.Model);
        return chip;
    }

    /// <summary>Ends a call that more pin changes are likely to follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Status ResumeQueueing()
    {
        if (queue is not null)
            queue->Open(handle, chip.Model);
        return Status.Ok;
    }

    public void FinishLog()
    {
        using IDisposable? finishing = Log;
        Log = null;
    }
}
