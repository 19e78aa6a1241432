using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Chip;

/// <summary>The key scan: each KS line's keys are sampled as its pulse ends, and all are latched together as the scan ends.</summary>
internal sealed class KeyMatrix(ChipModel chip) : ChipBlock(chip)
{
    private ulong sampled;
    private ulong latched;
    private SimTime scannedTo;

    /// <summary>Closed contacts, as a mask of key bits.</summary>
    public ulong Held { get; private set; }

    /// <summary>The held keys that join SEG pins.</summary>
    public ulong Shorting { get; private set; }

    public void Set(SimTime time, ulong key, bool closed)
    {
        ScanTo(time);
        Held = closed ? Held | key : Held & ~key;
        ulong shorting = Chip.Setup.KeysIsolated ? 0 : Part.Keys.Chords(Held);
        if (shorting == Shorting)
            return;
        if ((shorting & ~Shorting) != 0)
            Chip.Log.Add(RuleId.KeyChordShort, new Place(time), (long)shorting);
        Shorting = shorting;
        Chip.Observer?.OnDisplayChanged(time);
    }

    public ulong LatchedAt(SimTime time)
    {
        ScanTo(time);
        return latched;
    }

    /// <summary>Runs the pulses up to a time. Within two scans the latch agrees with the keys, and the rest can be skipped.</summary>
    public void ScanTo(SimTime time)
    {
        if (Held != sampled || Held != latched)
            RunPulses(time);
        scannedTo = time;
    }

    /// <summary>Whether some phase of the scan would have latched these bits, of those in the mask, for a read now.</summary>
    public bool CouldRead(SimTime now, ulong keys, ulong mask)
    {
        // While the mode is unknown, and just after it is set, each of the last few frames may have had any mode's length.
        ScanPlan plan = Chip.Scan;
        int most = Part.MostGrids;
        SimTime longestScan = plan.Clock.FrameLength(most) * Part.Scan.FramesPerScan;
        bool isFresh = plan.After != plan.Before && now < plan.After.Start + (longestScan * 2);
        if (!Part.IsMultiplexed || (Chip.Registers.Mode is not null && !isFresh))
            return CouldRead(now, keys, mask, plan.After.Grids, plan.Clock.FrameLength(plan.After.Grids) * Part.Scan.FramesPerScan);
        for (int grids = Part.GridsInModeZero; grids <= most; grids++)
        {
            if (CouldRead(now, keys, mask, grids, longestScan))
                return true;
        }

        return false;
    }

    private bool CouldRead(SimTime now, ulong keys, ulong mask, int grids, SimTime oldestLatch)
    {
        // How long before the latch each KS line is sampled.
        ScanClock clock = Chip.Scan.Clock;
        Span<SimTime> lead = stackalloc SimTime[Math.Min(KeyMap.MaxScan, Part.Scan.PulsesPerFrame * Part.Scan.FramesPerScan)];
        var frame = new ScanFrame(0, SimTime.Zero, 0, grids);
        SimTime scan = clock.FrameLength(grids) * Part.Scan.FramesPerScan;
        for (int i = 0; i < lead.Length; i++)
        {
            int place = i % Part.Scan.PulsesPerFrame;
            frame = i > 0 && place == 0 ? clock.Next(frame) : frame;
            lead[i] = scan - clock.StartOf(frame, frame.FirstKeyStep + place + 1);
        }

        // The outcome changes only where a sample crosses a contact, so those latch times stand for every phase.
        if (Gives(now, lead, keys, mask))
            return true;
        for (int n = 0; Chip.Contacts.TimeBack(n) is SimTime contact && contact > now - oldestLatch - scan; n++)
        {
            foreach (SimTime each in lead)
            {
                if (contact + each <= now && contact + each > now - oldestLatch && Gives(contact + each, lead, keys, mask))
                    return true;
            }
        }

        return false;
    }

    private bool Gives(SimTime latch, ReadOnlySpan<SimTime> lead, ulong keys, ulong mask)
    {
        for (int i = 0; i < lead.Length; i++)
        {
            // A key that is down when a capture starts mid-run may have been down for any time before.
            SimTime sample = latch - lead[i];
            ulong held = Chip.Contacts.HeldBefore(sample);
            if (sample <= Chip.Start && !Chip.Setup.PowerOn)
                held |= keys & Chip.Contacts.HeldBefore(Chip.Start + new SimTime(1));
            if (((held ^ keys) & mask & Part.Keys.OnScan(i + 1)) != 0)
                return false;
        }

        return true;
    }

    private void RunPulses(SimTime until)
    {
        ScanPlan plan = Chip.Scan;
        for (ScanFrame frame = plan.FrameAt(scannedTo); Held != sampled || Held != latched; frame = plan.Next(frame))
        {
            for (int step = frame.FirstKeyStep; step < plan.Clock.StepsIn(frame); step++)
            {
                SimTime end = plan.Clock.StartOf(frame, step + 1);
                if (end > until)
                    return;
                ulong line = end > scannedTo ? Part.Keys.OnScan(plan.Clock.ScanLineAt(frame, step)) : 0;
                sampled = (sampled & ~line) | (Held & line);
            }

            if (plan.Clock.EndsScan(frame))
                latched = sampled;
        }
    }
}
