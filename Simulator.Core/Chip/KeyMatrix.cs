using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Chip;

/// <summary>
/// The key scan: each KS line's keys are sampled as its pulse ends, and all are latched together as the scan ends. Of keys pressed one
/// after the other within a scan, only the first is read, and the rest wait for the next scan.
/// </summary>
internal sealed class KeyMatrix(ChipModel chip) : ChipBlock(chip)
{
    private ulong sampled;
    private ulong latched;
    private SimTime scannedTo;

    // The new presses of the scan under way.
    private ulong firstPressed;
    private SimTime firstPressedAt;
    private ulong waiting;

    /// <summary>Closed contacts, as a mask of key bits.</summary>
    public ulong Held { get; private set; }

    /// <summary>The held keys that join SEG pins.</summary>
    public ulong Shorting { get; private set; }

    private bool IsUnsettled => Held != sampled || Held != latched || firstPressed != 0;

    public void Set(SimTime time, ulong key, bool closed)
    {
        ScanTo(time);
        if (closed && ((latched | firstPressed) & key) == 0)
            TakeTurn(time, key);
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

    /// <summary>Runs the pulses up to a time. Within three scans the latch agrees with the keys, and the rest can be skipped.</summary>
    public void ScanTo(SimTime time)
    {
        if (IsUnsettled)
            RunPulses(time);
        scannedTo = time;
    }

    private void TakeTurn(SimTime time, ulong key)
    {
        if (firstPressed == 0)
            firstPressedAt = time;
        if (time == firstPressedAt)
            firstPressed |= key;
        else
            waiting |= key;
    }

    private void RunPulses(SimTime until)
    {
        ScanPlan plan = Chip.Scan;
        for (ScanFrame frame = plan.FrameAt(scannedTo); IsUnsettled; frame = plan.Next(frame))
        {
            for (int step = frame.FirstKeyStep; step < plan.Clock.StepsIn(frame); step++)
            {
                SimTime end = plan.Clock.StartOf(frame, step + 1);
                if (end > until)
                    return;
                ulong line = end > scannedTo ? Part.Keys.OnScan(plan.Clock.ScanLineAt(frame, step)) : 0;
                sampled = (sampled & ~line) | (Held & ~waiting & line);
            }

            if (!plan.Clock.EndsScan(frame))
                continue;
            latched = sampled;
            firstPressed = 0;
            waiting = 0;
        }
    }
}
