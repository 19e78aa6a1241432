using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Chip;

/// <summary>The TM1649's touch sensing: response times, standby and recalibration, at the datasheet's typical values.</summary>
internal sealed class TouchPads(ChipModel chip) : ChipBlock(chip)
{
    private const int Count = TouchSheet.Pads;
    private const long Response = 125 * SimTime.PerMillisecond;
    private const long StandbyResponse = 150 * SimTime.PerMillisecond;
    private const long LowPowerExtra = 750 * SimTime.PerMillisecond;
    private const long StandbyAfter = 8 * SimTime.PerSecond;
    private const long LongestHold = 64 * SimTime.PerSecond;
    private const long NotDue = long.MaxValue;

    private long[] due = [.. Enumerable.Repeat(NotDue, Count)];
    private long[] heldSince = new long[Count];
    private int held;

    // Held pads that keep the chip awake: those not calibrated out, nor still waiting for it to wake.
    private int sensed;
    private long quietSince;

    /// <summary>The pads that the chip reports; bit 0 is KEY1.</summary>
    public int Reported { get; private set; }

    public TouchBounds Bounds { get; private set; } = new(chip);

    /// <summary>The pads that are being touched.</summary>
    public int Held => held;

    public long NextEvent { get; private set; } = NotDue;

    public void Set(SimTime time, int pad, bool touched)
    {
        long now = time.Picoseconds;
        int bit = 1 << pad;
        if (touched == ((held & bit) != 0))
            return;
        held ^= bit;
        Bounds.Set(time, pad, touched);
        if (!touched)
        {
            Quieten(bit, now);
            due[pad] = (Reported & bit) != 0 ? now + Response : NotDue;
        }
        else if (!Chip.Setup.PowerOn || now > 0)
        {
            bool isStandby = sensed == 0 && now - quietSince >= StandbyAfter;
            heldSince[pad] = now;
            sensed |= isStandby ? 0 : bit;
            due[pad] = now + ((Reported & bit) != 0 ? LongestHold : ResponseFrom(isStandby));
        }

        NextEvent = due.Min();
    }

    public void RunTimers(SimTime time)
    {
        for (int pad = 0; pad < Count; pad++)
        {
            if (due[pad] != time.Picoseconds)
                continue;
            int bit = 1 << pad;
            Reported ^= bit;
            bool isReported = (Reported & bit) != 0;
            due[pad] = isReported ? heldSince[pad] + LongestHold : NotDue;
            if (isReported)
                sensed |= bit;
            else
                Quieten(bit, time.Picoseconds);
        }

        NextEvent = due.Min();
        Chip.TouchPort.OnPadsChanged(time);
    }

    protected override void Unshare()
    {
        due = [.. due];
        heldSince = [.. heldSince];
        Bounds = Copy(Bounds, Chip);
    }

    private long ResponseFrom(bool isStandby) => isStandby ? StandbyResponse + (Chip.Setup.TouchLowPower ? LowPowerExtra : 0) : Response;

    private void Quieten(int bit, long now)
    {
        if ((sensed & bit) != 0)
            quietSince = now;
        sensed &= ~bit;
    }
}
