using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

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
    private RegisterState? lastRegisters;

    // No pin is both high and unknown, so the first wires differ from these.
    private Wires lastWires = new(ulong.MaxValue, ulong.MaxValue);

    // Most edges move only the bus. The SEG and GRID pins hold until a time, unless the registers or the keys change first.
    private Wires scanned;
    private SimTime steadyUntil = new(long.MinValue);
    private long revision;
    private ulong shortingKeys;

    // Where the scan was last found.
    private ScanPlan foundIn;
    private ScanPoint found;
    private SimTime stepEnd;
    private SimTime frameEnd;

    /// <summary>Leaves SEG and GRID at 0, so that idle time inside the window costs nothing either.</summary>
    public bool SkipsScan { get; init; }

    /// <summary>
    /// Told from when to when the waveforms are about to reach, so that it can refuse a stretch that would take too long.
    /// </summary>
    public Action<SimTime, SimTime>? BeforeWriting { get; init; }

    public bool WatchesHost { get; init; }

    /// <summary>Whether clocks move no other pin for now, so that <see cref="WriteClocks"/> can be told of them later.</summary>
    public bool TakesClocks => !WatchesHost && chip.Lines is null && (!chip.Port.IsReading || chip.KeyRead.IsOutputSteady);

    public bool Overlaps(SimTime start, SimTime end) => start < to && end >= from;

    /// <summary>The chip's run starts here, perhaps before time 0.</summary>
    public void BeginAt(SimTime time)
    {
        written = SimTime.Max(from, time);
        steadyUntil = new SimTime(long.MinValue);
        foundIn = default;
    }

    public void WriteUntil(SimTime time)
    {
        if (time <= written || written >= to)
            return;
        SimTime settles = chip.Port.OutputSettlesAt;
        if (settles > written && settles < time)
            WriteUntil(settles, chip.UnscannedWires(written));
        WriteUntil(time, chip.UnscannedWires(written));
    }

    /// <summary>Writes up to the last of some changes of the bus, which the port has taken and the registers have not heard of.</summary>
    public void WriteClocks(ReadOnlySpan<PinChange> changes)
    {
        ulong others = chip.UnscannedWires(changes[0].Time).High & ~(Pins.Bus << Wires.BusShift);
        for (int next = 1; next < changes.Length; next++)
            WriteUntil(changes[next].Time, new Wires(others | (changes[next - 1].Levels & Pins.Bus) << Wires.BusShift, 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteUntil(SimTime time, Wires unscanned)
    {
        if (time > steadyUntil || chip.Registers.Revision != revision || chip.Keys.Shorting != shortingKeys)
        {
            WriteAllUntil(SimTime.Min(time, to), unscanned);
        }
        else if (time > written)
        {
            Write(written, scanned | unscanned);
            written = time;
        }
    }

    // The plain twin, and all that a probe that watches the host uses.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void WriteAllUntil(SimTime time, Wires unscanned)
    {
        if (time <= written)
            return;
        BeforeWriting?.Invoke(first ??= written, time);
        bool? isFixed = chip.Registers.KnowsAddressMode ? chip.Registers.IsFixedAddress : null;
        var registers =
            new RegisterState(chip.Display, chip.Registers.Address, isFixed) { Host = WatchesHost ? HostState.Of(chip) : default };
        if (registers != lastRegisters)
            sink.OnRegisters(written, registers);
        lastRegisters = registers;

        SimTime nextChange = WriteScan(registers.Display, unscanned, time);
        if (WatchesHost)
            return;
        steadyUntil = SimTime.Min(nextChange, to);
        revision = chip.Registers.Revision;
        shortingKeys = chip.Keys.Shorting;
    }

    // Returns when the scan can next move a pin.
    private SimTime WriteScan(in DisplayState display, Wires unscanned, SimTime until)
    {
        if (SkipsScan)
        {
            Write(written, unscanned);
            written = until;
            return to;
        }

        ScanPlan plan = chip.Scan;
        ScanPoint point = Locate(plan);
        SimTime time = written;
        for (; time < until; time = plan.Clock.StartOf(point.Frame, point.Step))
        {
            scanned = ScanDrive.At(chip.Part, display, plan, point);
            Write(time, scanned | unscanned);
            point = ScanDrive.After(display, plan, point);
            if (point.Step == 0 && point.Frame.Index >= plan.After.Index
                && until - time > plan.Clock.FrameLength(point.Frame.Grids) * LongStretchFrames)
                point = new ScanPoint(WriteWholeFrames(display, unscanned, point.Frame, until), 0);
        }

        written = until;
        return time;
    }

    // Bytes come faster than steps of the scan, and finding the frame is dearer still than finding the step.
    private ScanPoint Locate(in ScanPlan plan)
    {
        bool isInFrame = plan == foundIn && written < frameEnd;
        if (isInFrame && written < stepEnd)
            return found;
        ScanFrame frame = isInFrame ? found.Frame : plan.FrameAt(written);
        foundIn = plan;
        found = new ScanPoint(frame, plan.Clock.StepAt(frame, written));
        stepEnd = plan.Clock.StartOf(frame, found.Step + 1);
        frameEnd = plan.Clock.StartOf(frame, plan.Clock.StepsIn(frame));
        return found;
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
