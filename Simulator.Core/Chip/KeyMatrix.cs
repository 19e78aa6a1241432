using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Chip;

/// <summary>
/// The key scan: each KS line's keys are sampled as its pulse ends, and all are latched together as the scan ends. Of keys pressed one
/// after the other within a scan, only the first is read, and the rest wait for the next scan.
/// </summary>
internal sealed class KeyMatrix(ChipModel chip) : ChipBlock(chip)
{
    // Only keys on KI1 to KI4 end standby.
    private const int LastWakingLine = 4;

    private ulong sampled;
    private ulong latched;
    private ulong sampledBefore;
    private byte code = chip.Part.Keys.Codes?.AtPowerOn ?? 0;
    private SimTime scannedTo;

    // The new presses of the scan under way.
    private ulong firstPressed;
    private SimTime firstPressedAt;
    private ulong waiting;

    /// <summary>Closed contacts, as a mask of key bits.</summary>
    public ulong Held { get; private set; }

    /// <summary>The held keys that join SEG pins.</summary>
    public ulong Shorting { get; private set; }

    /// <summary>The end of the frame under way, if a pin may then announce a key.</summary>
    public long NextEvent { get; private set; } = long.MaxValue;

    private bool IsUnsettled => Held != sampled || Held != latched || firstPressed != 0;

    private bool IsScanning => !Part.Behaviour.ScansKeysOnlyWhenOn || Chip.Registers.IsOn != false;

    public void Set(SimTime time, ulong key, bool closed)
    {
        ScanTo(time);
        if (closed && ((latched | firstPressed) & key) == 0)
            TakeTurn(time, key);
        Held = closed ? Held | key : Held & ~key;
        if (closed && Chip.Registers.IsInStandby && Part.Keys.KeysIn(key).Single().Line <= LastWakingLine)
            Chip.Registers.Wake(time);
        ScheduleKeyPin(time);
        ulong shorting = Chip.Setup.KeysIsolated ? 0 : Part.Keys.Chords(Held);
        if (shorting == Shorting)
            return;
        if ((shorting & ~Shorting) != 0)
            Chip.Log.Add(RuleId.KeyChordShort, new Place(time), (long)shorting);
        Shorting = shorting;
        Chip.Observer?.OnDisplayChanged(time);
    }

    /// <summary>The key code for a read now, on a part that sends one.</summary>
    public byte ReadCode(SimTime time)
    {
        ScanTo(time);
        Chip.Registers.SetKeyPin(high: true);
        return code;
    }

    public ulong LatchedAt(SimTime time)
    {
        ScanTo(time);
        return latched;
    }

    /// <summary>Runs the pulses up to a time. Within three scans the latch agrees with the keys, and the rest can be skipped.</summary>
    public void ScanTo(SimTime time)
    {
        if (IsUnsettled && IsScanning)
            RunPulses(time);
        scannedTo = time;
        ScheduleKeyPin(time);
    }

    private void ScheduleKeyPin(SimTime time)
    {
        bool isDue = Chip.Registers.HasKeyPin && IsUnsettled && IsScanning;
        if (!isDue && NextEvent == long.MaxValue)
            return;
        NextEvent = isDue ? Chip.Scan.Next(Chip.Scan.FrameAt(time)).Start.Picoseconds : long.MaxValue;
        Chip.Reschedule();
    }

    private void Latch()
    {
        latched = Part.Behaviour.DebouncesKeys ? sampled & sampledBefore : sampled;
        sampledBefore = sampled;
        if (Part.Keys.Codes is not KeyCodes codes)
            return;
        byte before = code;
        code = codes.Next(before, latched);
        if (code != before && codes.KeysOf(code) != 0)
            Chip.Registers.SetKeyPin(high: false);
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
            Latch();
            firstPressed = 0;
            waiting = 0;
        }
    }
}
