using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Chip;

/// <summary>
/// What a key read could show, given the presses. A capture shows neither the scan's phase nor its oscillator, so each KS line may have
/// been sampled at any time in a window before the read. Lines are judged one by one, which errs towards silence.
/// </summary>
internal static class KeyBounds
{
    /// <summary>Whether the keys in the mask could have been latched like this for a read now.</summary>
    public static bool CouldRead(ChipModel chip, SimTime now, ulong keys, ulong mask)
    {
        Part part = chip.Part;
        ScanClock clock = chip.Scan.Clock;
        double tolerance = chip.Setup.OscillatorHz is null ? chip.Part.Electrical.OscillatorTolerance : 0;
        (int fewestGrids, int mostGrids) = GridsScanned(chip, now, tolerance);
        SimTime slowestScan = At(1 - tolerance, ScanLength(clock, mostGrids));
        int lines = Math.Min(KeyMap.MaxScan, part.Scan.PulsesPerFrame * part.Scan.FramesPerScan);
        for (int line = 1; line <= lines; line++)
        {
            ulong judged = mask & part.Keys.OnScan(line);
            if (judged == 0)
                continue;
            SimTime latest = now - At(1 + tolerance, Lead(clock, fewestGrids, line));
            SimTime earliest = now - slowestScan - At(1 - tolerance, Lead(clock, mostGrids, line));
            (ulong everDown, ulong everUp) = HeldBetween(chip, earliest, latest);
            if ((keys & judged & ~everDown) != 0)
                return false;
            ulong missing = ~keys & judged & ~everUp;
            if (missing != 0 && (missing & ~MayHaveWaited(chip, earliest, slowestScan)) != 0)
                return false;
        }

        return true;
    }

    // While the mode is unknown, and just after it is set, each of the last few frames may have had any mode's length.
    private static (int Fewest, int Most) GridsScanned(ChipModel chip, SimTime now, double tolerance)
    {
        const int ScansToSettle = 3;
        ScanPlan plan = chip.Scan;
        SimTime settling = At(1 - tolerance, ScanLength(plan.Clock, chip.Part.MostGrids)) * ScansToSettle;
        bool isFresh = plan.After != plan.Before && now < plan.After.Start + settling;
        bool isKnown = !chip.Part.IsMultiplexed || (chip.Registers.Mode is not null && !isFresh);
        return isKnown ? (plan.After.Grids, plan.After.Grids) : (Part.GridsInModeZero, chip.Part.MostGrids);
    }

    private static SimTime At(double speed, SimTime nominal) => new((long)(nominal.Picoseconds / speed));

    private static SimTime ScanLength(ScanClock clock, int grids) => clock.FrameLength(grids) * clock.Profile.FramesPerScan;

    // How long before the latch a KS line is sampled.
    private static SimTime Lead(ScanClock clock, int grids, int line)
    {
        (int frames, int place) = Math.DivRem(line - 1, clock.Profile.PulsesPerFrame);
        var frame = new ScanFrame(0, SimTime.Zero, 0, grids);
        return ScanLength(clock, grids) - (clock.FrameLength(grids) * frames) - clock.StartOf(frame, frame.FirstKeyStep + place + 1);
    }

    /// <summary>The keys that were down, and those that were up, at some time in a window.</summary>
    public static (ulong EverDown, ulong EverUp) HeldBetween(ChipModel chip, SimTime from, SimTime to)
    {
        // A nanosecond either way covers the rounding of the scan's fractions.
        from -= SimTime.FromNanoseconds(1);
        to += SimTime.FromNanoseconds(1);
        ulong everDown = chip.Contacts.HeldBefore(to);
        ulong everUp = ~everDown;
        foreach ((SimTime time, ulong held, _) in chip.Contacts.MomentsFrom(from))
        {
            if (time > to)
                break;
            everDown |= held;
            everUp |= ~held;
        }

        // A key that is down when a capture starts mid-run may have been down for any time before.
        if (from <= chip.Start && !chip.Setup.PowerOn)
            everDown |= chip.Contacts.HeldBefore(chip.Start + new SimTime(1));
        return (everDown, everUp);
    }

    // The keys that went down in the scan before a time, each within a scan of another that went down earlier.
    private static ulong MayHaveWaited(ChipModel chip, SimTime time, SimTime scan)
    {
        ulong waited = 0;

        // The presses of the scan so far. Each key stays only in its latest, so there are no more of them than keys.
        List<(SimTime Time, ulong Keys)> recent = [];
        foreach ((SimTime moment, ulong before, ulong after) in chip.Contacts.MomentsFrom(time - scan - scan))
        {
            ulong pressed = after & ~before;
            if (pressed == 0)
                continue;
            recent = recent.ConvertAll(press => press with { Keys = press.Keys & ~pressed });
            recent.RemoveAll(press => press.Keys == 0 || press.Time < moment - scan);
            if (recent.Count > 0 && moment >= time - scan)
                waited |= pressed;
            recent.Add((moment, pressed));
        }

        return waited;
    }
}
