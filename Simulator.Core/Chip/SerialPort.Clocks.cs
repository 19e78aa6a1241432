using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip;

// The fast path of the hot loop; Step is its plain twin. Whether DIO changes in a clock cycle is a coin toss that no branch predictor
// wins, so a whole cycle, rising edge to rising edge, is taken at once and without branching on it. Anything unusual is left to Step.
internal sealed unsafe partial class SerialPort
{
    private const int MostChangesInByte = 24;

    // The next cycle is one that tWAIT or key-over-read concerns.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool StartsOrEndsKeyBits() => bits == 8 || bits - 8 == Chip.KeyRead.AllowedBits;

    /// <summary>Whether the last change, at this time, was a rising clock that plain cycles may follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsAtRisingClock(SimTime time) =>
        clkRose == time.Picoseconds && frame == Frame.Open && clkRose > clkFell && dioChanged == Never
        && (!isReading || (!StartsOrEndsKeyBits() && Chip.KeyRead.IsOnCapturedDio));

    /// <summary>Takes plain clock cycles that end before the deadline, and returns the index of the first change left.</summary>
    public int RunClocks(ReadOnlySpan<PinChange> changes, int next, long deadline)
    {
        fixed (PinChange* first = changes)
        fixed (CycleShape* shapes = CycleShape.Table)
        {
            // This one test covers every read and every time of a byte.
            PinChange* last = first + next - 1, end = first + changes.Length;
            while (last + MostChangesInByte < end && last[MostChangesInByte].Time.Picoseconds < deadline)
            {
                PinChange* before = last;
                last = RunToEndOfByte(last, isReading ? shapes + CycleShape.ChipDrives : shapes);
                if (last == before)
                    break;
                if (isReading)
                    Chip.KeyRead.Shift(new SimTime(clkFell), bits - 9);
                if ((bits & 7) != 0)
                    break;
                OnByte();
                if (isReading && StartsOrEndsKeyBits())
                    break;
            }

            return (int)(last - first) + 1;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private PinChange* RunToEndOfByte(PinChange* last, CycleShape* shapes)
    {
        Vector128<long> rose = Vector128.Create(clkRose), fell = Vector128.Create(clkFell);
        Vector128<long> failedEarly = default, failedLate = default, failedPeriod = default;
        CycleTimes watch = timing.Watch;
        (ulong levels, ulong taken, long left) = (Levels, shift, 8 - (bits & 7));
        do
        {
            ulong a = (uint)last[1].Levels ^ (uint)levels, b = (uint)last[2].Levels ^ (uint)levels, c = (uint)last[3].Levels ^ (uint)levels;
            CycleShape* shape = shapes + ((((a * 8) + b) * 8) + c);
            if ((a | b | c) > 7 || shape->Lanes == 0)
                break;

            // The rise is the third change if CLK is still low at the second.
            var rise = (PinChange*)((byte*)(last + 2) + ((b & Pins.Clk) * 8));
            var between = Vector128.Create(*(long*)((byte*)last + shape->FallOffset), *(long*)((byte*)last + shape->DioOffset));
            var rises = Vector128.Create(rise->Time.Picoseconds);
            if ((watch.LanesUnder(rose, between, rises) & shape->Lanes) != 0)
            {
                // A new minimum, or a failure whose place is still wanted, is more than a count.
                if ((timing.CountOnly.LanesUnder(rose, between, rises) & shape->Lanes) != 0)
                    break;

                // Lane 0 is always measured, and lane 1 only on a change of DIO.
                Vector128<long> measured = Vector128.Create(1, (long)shape->Lanes >> 1);
                failedEarly += ((between - rose - timing.FailBelow.Early) >>> 63) & measured;
                failedLate += ((rises - between - timing.FailBelow.Late) >>> 63) & measured;
                failedPeriod += (rises - rose - timing.FailBelow.Period) >>> 63;
            }

            fell = between;
            rose = rises;
            last = rise;
            levels = rise->Levels;
            taken = taken >> 1 | (levels & Pins.Dio) << 5;
        }
        while (--left != 0);

        (Levels, shift, clkFell, clkRose, bits) = (levels, (uint)taken, fell.ToScalar(), rose.ToScalar(), (bits | 7) + 1 - left);
        if (hasFailed)
        {
            timing.Width.Failures += (failedEarly + failedLate).ToScalar();
            timing.Hold.Failures += failedEarly[1];
            timing.Setup.Failures += failedLate[1];
            timing.Period.Failures += failedPeriod.ToScalar();
        }

        return last;
    }
}
