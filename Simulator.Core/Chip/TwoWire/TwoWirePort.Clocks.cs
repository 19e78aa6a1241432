using System.Runtime.CompilerServices;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip.TwoWire;

// The fast path, for the bits of a written byte after its first. Step is its plain twin, and takes the rest.
internal sealed unsafe partial class TwoWirePort
{
    /// <summary>Whether CLK is high inside a byte that the host is writing, on ideal lines.</summary>
    public bool IsInWrittenByte
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => clock is > 0 and < BitsPerByte && (Levels & Pins.Clk) != 0 && !isReading && Chip.Lines is null;
    }

    // The first clock is measured only once it is known to carry a bit, which the fast path cannot do.
    private bool IsRiseWatched => clock == 1
        && (rise.Low < timing.Cycle.Width.Watch || rise.Period < timing.Cycle.Period.Watch || rise.Setup < timing.Cycle.Setup.Watch);

    /// <summary>Takes plain clock cycles up to the end of the byte, and returns the index of the first change left.</summary>
    public int RunClocks(ReadOnlySpan<PinChange> changes, int next)
    {
        if (next + MostChangesInByte > changes.Length || IsRiseWatched)
            return next;
        long bitsBefore = bits;
        fixed (PinChange* first = changes)
        fixed (CycleShape* shapes = CycleShape.Table)
            next = (int)(RunToEndOfByte(first + next - 1, shapes + CycleShape.TwoWires, ref timing.Cycle) - first) + 1;
        int taken = (int)(bits - bitsBefore);
        clock += taken;
        raw = raw.With(shift >> (BitsPerByte - taken), taken);
        isLineHigh = (Levels & Pins.Dio) != 0;

        // Keys and timers do not touch a byte until it is whole.
        Chip.AdvanceTo(changes[next - 1].Time);
        if (clock == BitsPerByte)
            OnByte(format.InLineOrder((byte)shift));
        return next;
    }
}
