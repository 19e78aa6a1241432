using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Chip;

/// <summary>The registers as a dump shows them.</summary>
internal readonly record struct RegisterState(DisplayState Display, int? Address, bool? IsFixedAddress)
{
    /// <summary>Only from a probe that <see cref="WireProbe.WatchesHost"/>.</summary>
    public HostState Host { get; init; }
}

/// <summary>What the host and the finger do that no wire shows.</summary>
/// <param name="Dio">The bits of <see cref="Pins.HostDio"/>.</param>
/// <param name="EarlyReads">How often the host has read a key bit too soon.</param>
/// <param name="Keys">Closed contacts, as a mask of key bits.</param>
/// <param name="Pads">Touched pads; bit 0 is KEY1.</param>
internal readonly record struct HostState(ulong Dio, long EarlyReads, ulong Keys, int Pads)
{
    public static HostState Of(ChipModel chip) =>
        new(chip.Port.Levels & Pins.HostDio, chip.Log.CountOf(RuleId.EarlySample), chip.Keys.Held, chip.TouchPads.Held);

    public bool Holds(Part part, Key key) => key.IsPad ? (Pads >> (key.Scan - 1) & 1) != 0 : (Keys & part.Keys.MaskOf(key)) != 0;
}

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
    private const int LongStretchFrames = 4;

    private SimTime written = SimTime.Max(from, chip.Now);
    private SimTime? first;
    private Wires? lastWires;
    private RegisterState? lastRegisters;
    private ScanPlan stepPlan;
    private (ScanPoint Point, SimTime From, SimTime To) step;

    /// <summary>Leaves SEG and GRID at 0, so that idle time inside the window costs nothing either.</summary>
    public bool SkipsScan { get; init; }

    /// <summary>
    /// Told from when to when the waveforms are about to reach, so that it can refuse a stretch that would take too long.
    /// </summary>
    public Action<SimTime, SimTime>? BeforeWriting { get; init; }

    public bool WatchesHost { get; init; }

    public bool Overlaps(SimTime start, SimTime end) => start < to && end >= from;

    /// <summary>The chip's run starts here, perhaps before time 0.</summary>
    public void BeginAt(SimTime time) => written = SimTime.Max(from, time);

    public void WriteUntil(SimTime time)
    {
        time = SimTime.Min(time, to);
        if (time <= written)
            return;
        BeforeWriting?.Invoke(first ??= written, time);
        bool? isFixed = chip.Registers.KnowsAddressMode ? chip.Registers.IsFixedAddress : null;
        var registers =
            new RegisterState(chip.Display, chip.Registers.Address, isFixed) { Host = WatchesHost ? HostState.Of(chip) : default };
        if (registers != lastRegisters)
            sink.OnRegisters(written, registers);
        lastRegisters = registers;

        SimTime settles = chip.Port.OutputSettlesAt;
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
        Part part = chip.Part;
        ScanPlan plan = chip.Scan;
        if (written < step.From || written >= step.To || plan != stepPlan)
        {
            ScanPoint found = plan.Locate(written);
            stepPlan = plan;
            step = (found, written, plan.Clock.StartOf(found.Frame, found.Step + 1));
        }

        ScanPoint point = step.Point;
        for (SimTime time = written; time < until; time = plan.Clock.StartOf(point.Frame, point.Step))
        {
            Write(time, ScanDrive.At(part, display, plan, point) | unscanned);
            point = ScanDrive.After(display, plan, point);
            if (point.Step == 0 && point.Frame.Index >= plan.After.Index
                && until - time > plan.Clock.FrameLength(point.Frame.Grids) * LongStretchFrames)
                point = new ScanPoint(WriteWholeFrames(display, unscanned, point.Frame, until), 0);
        }

        written = until;
    }

    // Over a long stretch every scan has the same levels, so only its times are worked out. Returns the first frame left.
    private ScanFrame WriteWholeFrames(DisplayState display, Wires unscanned, ScanFrame frame, SimTime until)
    {
        ScanPlan plan = chip.Scan;
        var frames = new List<(int Step, Wires Wires)>[plan.Clock.Profile.FramesPerScan];
        long end = frame.Index + frames.Length;
        for (var point = new ScanPoint(frame, 0); point.Frame.Index < end; point = ScanDrive.After(display, plan, point))
        {
            Wires wires = ScanDrive.At(chip.Part, display, plan, point) | unscanned;
            List<(int Step, Wires Wires)> steps = frames[point.Frame.Index - frame.Index] ??= [];
            if (steps.Count == 0 || steps[^1].Wires != wires)
                steps.Add((point.Step, wires));
        }

        for (int n = 0; plan.Clock.Next(frame) is var next && next.Start <= until; frame = next, n = (n + 1) % frames.Length)
        {
            foreach ((int each, Wires wires) in CollectionsMarshal.AsSpan(frames[n]))
                Write(plan.Clock.StartOf(frame, each), wires);
        }

        return frame;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(SimTime time, Wires wires)
    {
        if (wires != lastWires)
            sink.OnWires(time, wires);
        lastWires = wires;
    }
}
