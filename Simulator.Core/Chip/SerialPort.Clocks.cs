using System.Runtime.CompilerServices;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip;

// The fast paths of the hot loop; Step is their plain twin, and takes anything unusual.
internal sealed unsafe partial class SerialPort
{
    // The next cycle is one that tWAIT or key-over-read concerns.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool StartsOrEndsKeyBits() => KeyBits == 0 || KeyBits == Chip.KeyRead.AllowedBits;

    /// <summary>Whether the last change, at this time, was a rising clock that plain cycles may follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsAtRisingClock(SimTime time) =>
        clkRose == time.Picoseconds && frame == Frame.Open && clkRose > clkFell && dioChanged == Never
        && (!isReading || (!StartsOrEndsKeyBits() && Chip.KeyRead.IsOnCapturedDio));

    /// <summary>Whether STB is high and CLK has gone on without it for a while, as it does for another chip on the same lines.</summary>
    public bool IsLeftOut
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => frame == Frame.None && Chip.Stalls.OnlyCountsStrayClocks && !holdIsPending;
    }

    /// <summary>Takes changes of CLK and DIO alone that come before the deadline, and returns the index of the first change left.</summary>
    public int PassStrayClocks(ReadOnlySpan<PinChange> changes, int next, long deadline)
    {
        ulong levels = Levels;
        ulong rises = 0;
        long dioTime = dioChanged;
        for (; next < changes.Length; next++)
        {
            PinChange change = changes[next];
            ulong changed = change.Levels ^ levels;
            if ((changed & ~(Pins.Clk | Pins.Dio)) != 0 || change.Time.Picoseconds >= deadline)
                break;
            rises += (changed & change.Levels & Pins.Clk) / Pins.Clk;

            // All ones if DIO moved, to choose by without a branch.
            long moved = -(long)((changed & Pins.Dio) / Pins.Dio);
            dioTime = (change.Time.Picoseconds & moved) | (dioTime & ~moved);
            levels = change.Levels;
        }

        Levels = levels;
        dioChanged = dioTime;
        Chip.Stalls.CountStrayClocks((long)rises);
        return next;
    }

    /// <summary>Takes plain clock cycles that end before the deadline, and returns the index of the first change left.</summary>
    public int RunClocks(ReadOnlySpan<PinChange> changes, int next, long deadline, WireProbe? probe)
    {
        fixed (PinChange* first = changes)
        fixed (CycleShape* shapes = CycleShape.Table)
        {
            // This one test covers every read and every time of a byte.
            PinChange* last = first + next - 1;
            PinChange* end = first + changes.Length;
            while (last + MostChangesInByte < end && last[MostChangesInByte].Time.Picoseconds < deadline)
            {
                PinChange* before = last;
                last = RunToEndOfByte(last, shapes + (isReading ? CycleShape.ChipDrives : CycleShape.HostDrives), ref timing.Cycle);
                if (last == before)
                    break;
                probe?.WriteClocks(new ReadOnlySpan<PinChange>(before, (int)(last - before) + 1));
                if (isReading)
                    Chip.KeyRead.Shift(new SimTime(clkFell), KeyBits - 1);
                if (LooseBits != 0)
                    break;
                OnByte();
                if (isReading && StartsOrEndsKeyBits())
                    break;
            }

            return (int)(last - first) + 1;
        }
    }
}
