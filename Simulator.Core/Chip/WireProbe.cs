namespace Htm16xx.Sim;

/// <summary>The registers as a dump shows them.</summary>
internal readonly record struct RegisterState(DisplayState Display, int? Address, bool IsFixedAddress);

/// <summary>Takes waveforms in time order. Each call holds from its time until the next of its kind.</summary>
internal interface IWireSink
{
    void OnWires(SimTime time, Wires wires);

    /// <summary>Comes before <see cref="OnWires"/> of the same instant.</summary>
    void OnRegisters(SimTime time, RegisterState registers)
    {
    }
}

/// <summary>
/// Turns a chip's state into waveforms over a window, from its start up to but not including its end. Set it as the chip's
/// <see cref="ChipModel.Probe"/>; an instant is written once the chip has moved past it. Time outside the window costs nothing.
/// </summary>
internal sealed class WireProbe(ChipModel chip, IWireSink sink, SimTime from, SimTime to)
{
    private SimTime written = SimTime.Max(from, chip.Now);
    private SimTime? first;
    private Wires? lastWires;
    private RegisterState? lastRegisters;
    private ScanPlan stepPlan;
    private (ScanPoint Point, SimTime From, SimTime To) step;

    /// <summary>Leaves SEG and GRID at 0, so that idle time inside the window costs nothing either.</summary>
    public bool SkipsScan { get; init; }

    /// <summary>Told from when to when the waveforms are about to reach, so that it can refuse a stretch that would take too long.</summary>
    public Action<SimTime, SimTime>? BeforeWriting { get; init; }

    public bool Overlaps(SimTime start, SimTime end) => start < to && end >= from;

    /// <summary>The chip's run starts here, perhaps before time 0.</summary>
    public void BeginAt(SimTime time) => written = SimTime.Max(from, time);

    public void WriteUntil(SimTime time)
    {
        time = SimTime.Min(time, to);
        if (time <= written)
            return;
        BeforeWriting?.Invoke(first ??= written, time);
        var registers = new RegisterState(chip.Display, chip.Registers.Address, chip.Registers.IsFixedAddress);
        if (registers != lastRegisters)
            sink.OnRegisters(written, registers);
        lastRegisters = registers;

        SimTime settles = chip.KeyRead.SettlesAt;
        if (settles > written && settles < time)
            WriteScan(registers.Display, settles);
        WriteScan(registers.Display, time);
    }

    private void WriteScan(DisplayState display, SimTime until)
    {
        Wires unscanned = chip.UnscannedWires(written);
        if (SkipsScan)
        {
            Write(written, unscanned);
            written = until;
            return;
        }

        // Bus edges come far faster than steps of the scan, and finding the step is the dear part.
        (Part part, ScanPlan plan) = (chip.Part, chip.Scan);
        if (written < step.From || written >= step.To || plan != stepPlan)
        {
            ScanPoint found = plan.Locate(written);
            (stepPlan, step) = (plan, (found, written, plan.Clock.StartOf(found.Frame, found.Step + 1)));
        }

        ScanPoint point = step.Point;
        for (SimTime time = written; time < until; time = plan.Clock.StartOf(point.Frame, point.Step))
        {
            Write(time, ScanDrive.At(part, display, plan, point) | unscanned);
            point = ScanDrive.After(display, plan, point);
        }

        written = until;
    }

    private void Write(SimTime time, Wires wires)
    {
        if (wires != lastWires)
            sink.OnWires(time, wires);
        lastWires = wires;
    }
}
