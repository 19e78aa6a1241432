using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Native;

/// <summary>The head of a queue in pin_queue.c: pin changes that C has accepted and the chip has not yet seen.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct PinQueue
{
    private const ulong DrivenHigh = Pins.Dio | Pins.DioDrivenHigh;

    private ulong handle;
    private SimTime now;
    private SimTime limit;
    private long count;

    // The rest follow it. Until they are drained, each holds an enum move in place of its levels.
    private PinChange first;

#if PIN_QUEUE
    /// <summary>Begins the names of the exports that pin_queue.c stands in front of.</summary>
    public const string ExportPrefix = "direct_";

    /// <summary>Null for a slot that has no queue.</summary>
    [DllImport("pin_queue", EntryPoint = "pin_queue_of_slot")]
    public static extern PinQueue* OfSlot(int slot);
#else
    /// <summary>With no queue in front of them, the exports have their public names.</summary>
    public const string ExportPrefix = "htm16xx_";

    public static PinQueue* OfSlot(int slot) => null;
#endif

    // By enum move: the lines that it concerns, and those of them that it leaves high.
    private static ReadOnlySpan<ulong> Lines => [Pins.Stb, Pins.Stb, Pins.Clk, Pins.Clk, DrivenHigh, DrivenHigh, DrivenHigh];

    private static ReadOnlySpan<ulong> Highs => [0, Pins.Stb, 0, Pins.Clk, 0, DrivenHigh, Pins.Dio];

    /// <summary>
    /// Lets C queue changes from now on, unless a log is being written, which can fail in the call that must say so, or the lines are
    /// slow, so that a change does not reach the chip as it is given.
    /// </summary>
    public void Open(nuint owner, ChipModel chip)
    {
        if (chip.Probe is null && chip.Lines is null)
            (handle, now, limit) = (owner, chip.Now, SimTime.Limit);
    }

    /// <summary>Brings the chip up to date. Nothing more is queued until the next <see cref="Open"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Close(ChipModel chip)
    {
        handle = 0;
        if (count != 0)
            Drain(chip);
    }

    private void Drain(ChipModel chip)
    {
        Span<PinChange> changes = MemoryMarshal.CreateSpan(ref first, (int)count);
        count = 0;
        ulong levels = chip.Port.Levels;
        foreach (ref PinChange change in changes)
        {
            levels = (levels & ~Lines[(int)change.Levels]) | Highs[(int)change.Levels];
            change = change with { Levels = levels };
        }

        chip.Apply(changes);
    }
}
