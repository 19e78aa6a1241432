using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip;

// The heart of the hot loop, on either bus. Whether DIO changes in a clock cycle is a coin toss that no branch predictor wins, so a whole
// cycle, rising edge to rising edge, is taken at once and without branching on it. CycleShape names and asserts what the pointer
// arithmetic assumes.
internal abstract unsafe partial class BusPort
{
    protected const int MostChangesInByte = BitsPerByte * CycleShape.MostChanges;

    private const int SignBit = 63;

    /// <summary>Takes plain cycles until the byte is whole, and returns the last change that it took.</summary>
    /// <param name="last">A rising clock, with at least <see cref="MostChangesInByte"/> changes after it.</param>
    /// <param name="shapes">A part of <see cref="CycleShape.Table"/>.</param>
    /// <param name="timing">Has the thresholds, and takes the count of failures.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    protected PinChange* RunToEndOfByte(PinChange* last, CycleShape* shapes, ref CycleTiming timing)
    {
        Vector128<long> rose = Vector128.Create(clkRose);
        Vector128<long> fell = Vector128.Create(clkFell);
        Vector128<long> failedEarly = default;
        Vector128<long> failedLate = default;
        Vector128<long> failedPeriod = default;
        CycleTimes watch = timing.Watch;
        ulong levels = Levels;
        ulong taken = shift;
        long bitsLeft = BitsPerByte - LooseBits;
        do
        {
            // The pins in which each of the next changes differs from the rising clock.
            ulong first = (uint)last[1].Levels ^ (uint)levels;
            ulong second = (uint)last[2].Levels ^ (uint)levels;
            ulong third = (uint)last[3].Levels ^ (uint)levels;
            CycleShape* shape = shapes + ((((first * CycleShape.PinSets) + second) * CycleShape.PinSets) + third);
            if ((first | second | third) > Pins.Bus || shape->Lanes == 0)
                break;

            // The rise is the third change if CLK is still low at the second.
            var rise = (PinChange*)((byte*)(last + 2) + ((second & Pins.Clk) * CycleShape.ClkToChangeSize));
            long clkFallTime = *(long*)((byte*)last + shape->FallOffset);
            long dioChangeTime = *(long*)((byte*)last + shape->DioOffset);
            var between = Vector128.Create(clkFallTime, dioChangeTime);
            var rises = Vector128.Create(rise->Time.Picoseconds);
            if ((watch.LanesUnder(rose, between, rises) & shape->Lanes) != 0)
            {
                // A new minimum, or a failure whose place is still wanted, is more than a count.
                if ((timing.CountOnly.LanesUnder(rose, between, rises) & shape->Lanes) != 0)
                    break;

                // Lane 0 is always measured, and lane 1 only on a change of DIO.
                Vector128<long> measured = Vector128.Create(1, (long)shape->Lanes >> 1);
                failedEarly += ((between - rose - timing.FailBelow.Early) >>> SignBit) & measured;
                failedLate += ((rises - between - timing.FailBelow.Late) >>> SignBit) & measured;
                failedPeriod += (rises - rose - timing.FailBelow.Period) >>> SignBit;
            }

            fell = between;
            rose = rises;
            last = rise;
            levels = rise->Levels;
            taken = taken >> 1 | (levels & Pins.Dio) << CycleShape.DioToTopBit;
        }
        while (--bitsLeft != 0);

        Levels = levels;
        shift = (uint)taken;
        clkFell = fell.ToScalar();
        clkRose = rose.ToScalar();
        bits = bits - LooseBits + BitsPerByte - bitsLeft;
        if ((failedEarly | failedLate | failedPeriod) != Vector128<long>.Zero)
        {
            timing.Width.Failures += (failedEarly + failedLate).ToScalar();
            timing.Hold.Failures += failedEarly[1];
            timing.Setup.Failures += failedLate[1];
            timing.Period.Failures += failedPeriod.ToScalar();
        }

        return last;
    }
}
