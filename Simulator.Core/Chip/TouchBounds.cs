using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Chip;

/// <summary>The pads that a real chip must report, and those that it may. Bit 0 is KEY1.</summary>
internal readonly record struct PadRange(int Must, int May);

/// <summary>
/// What any TM1649 could report of the touches so far, where <see cref="TouchPads"/> is a typical one. Each limit is the wider of the
/// sheet's own and the typical value on an oscillator that is 30% out. What the model only assumes is left open: whether a short touch
/// is missed, how soon a release shows, and whether a pad held at power-on is calibrated out.
/// </summary>
internal sealed class TouchBounds(ChipModel chip) : ChipBlock(chip)
{
    // 125 ms less 30%.
    private const long SoonestResponse = 87 * SimTime.PerMillisecond;

    // The sheet's most from standby. A capture does not show whether the chip was awake.
    private const long LatestResponse = 250 * SimTime.PerMillisecond;

    // 150 ms and 1 s at 70% of the speed.
    private const long LatestLowPowerResponse = 1650 * SimTime.PerMillisecond;

    // 64 s less 30%, and at 70% of the speed.
    private const long ShortestHold = 44 * SimTime.PerSecond;
    private const long LongestHold = 92 * SimTime.PerSecond;

    private const long Never = long.MinValue;

    private Pad[] pads = [.. Enumerable.Repeat(new Pad { ReleasedAt = Never }, TouchSheet.Pads)];

    private long Latest => Chip.Setup.TouchLowPower ? LatestLowPowerResponse : LatestResponse;

    public void Set(SimTime time, int index, bool touched)
    {
        long now = time.Picoseconds;
        ref Pad pad = ref pads[index];
        if (!touched)
        {
            NoteCalibration(now);
            pad.IsHeld = false;
            pad.ReleasedAt = now;
            return;
        }

        // The chip may not have noticed a short release, and then goes on timing the hold.
        if (pad.ReleasedAt + Latest < now)
        {
            pad.HoldBegan = now;
            pad.MayBeCalibratedOut = Chip.Setup.PowerOn && now <= 0;
        }

        pad.IsHeld = true;
        pad.TouchedAt = now;
    }

    public PadRange At(SimTime time)
    {
        long now = time.Picoseconds;
        NoteCalibration(now);

        // Nothing is known of touches from before the run.
        bool showsEarlierTouches = !Chip.Setup.PowerOn && now <= Chip.Start.Picoseconds + Latest;
        int must = 0;
        int may = 0;
        for (int index = 0; index < pads.Length; index++)
        {
            Pad pad = pads[index];
            long heldFor = pad.IsHeld ? now - pad.TouchedAt : Never;
            if (heldFor > Latest && !pad.MayBeCalibratedOut)
                must |= 1 << index;
            if (heldFor is >= SoonestResponse and <= LongestHold || now <= pad.ReleasedAt + Latest || showsEarlierTouches)
                may |= 1 << index;
        }

        return new PadRange(must, may);
    }

    protected override void Unshare() => pads = [.. pads];

    // The sheet says that the longest hold resets the output, which may take every held pad with it.
    private void NoteCalibration(long now)
    {
        bool isDue = false;
        foreach (Pad pad in pads)
            isDue |= pad.IsHeld && now - pad.HoldBegan >= ShortestHold;
        foreach (ref Pad pad in pads.AsSpan())
            pad.MayBeCalibratedOut |= isDue && pad.IsHeld;
    }

    private struct Pad
    {
        public bool IsHeld;
        public bool MayBeCalibratedOut;
        public long HoldBegan;
        public long TouchedAt;
        public long ReleasedAt;
    }
}
