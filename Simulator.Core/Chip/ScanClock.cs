using System.Runtime.CompilerServices;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Chip;

/// <summary>One frame of the scan.</summary>
/// <param name="Index">Frames since the one that holds time 0 at phase 0.</param>
/// <param name="Start">Its start, rounded down to the picosecond.</param>
/// <param name="Remainder">What the rounding left, in the clock's own fractions of a picosecond.</param>
/// <param name="Grids">How many slots it has.</param>
internal readonly record struct ScanFrame(long Index, SimTime Start, long Remainder, int Grids)
{
    public const int StepsPerSlot = 16;

    /// <summary>A frame's steps are the sixteenths of its slots, then the places of its key window.</summary>
    public int FirstKeyStep => Grids * StepsPerSlot;
}

/// <summary>The scan's arithmetic. It is done in exact fractions and rounded only at the end, so edges never drift.</summary>
internal sealed class ScanClock
{
    private readonly long denominator;
    private readonly (long Whole, long Remainder) sixteenth;
    private readonly (long Whole, long Remainder) pulse;

    public ScanClock(ScanProfile profile, long? oscillatorHz)
    {
        Profile = profile;

        // At the nominal frequency the two cancel, and a processor divides small numbers sooner.
        long hertz = oscillatorHz ?? profile.OscillatorHz;
        (long nominal, long actual) = hertz == profile.OscillatorHz ? (1, 1) : (profile.OscillatorHz, hertz);
        denominator = 16L * profile.Slot.Divisor * profile.KeyPulse.Divisor * actual;
        sixteenth = Split((Int128)profile.Slot.Whole.Picoseconds * profile.KeyPulse.Divisor * nominal);
        pulse = Split((Int128)profile.KeyPulse.Whole.Picoseconds * profile.Slot.Divisor * 16 * nominal);
    }

    public ScanProfile Profile { get; }

    public SimTime FrameLength(int grids) => new(Split(ExactLength(grids)).Whole);

    public int StepsIn(ScanFrame frame) => frame.FirstKeyStep + Profile.PulsesPerFrame;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime StartOf(ScanFrame frame, int step)
    {
        (long whole, long remainder) = Offset(frame, step);
        return new SimTime(whole + (remainder / denominator));
    }

    /// <summary>The step that holds a time within the frame.</summary>
    public int StepAt(ScanFrame frame, SimTime time)
    {
        int low = 0, high = StepsIn(frame);
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = StartOf(frame, middle) <= time ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The KS line whose place a step of the key window is.</summary>
    public int ScanLineAt(ScanFrame frame, int step) => (FrameInScan(frame) * Profile.PulsesPerFrame) + step - frame.FirstKeyStep + 1;

    public bool EndsScan(ScanFrame frame) => FrameInScan(frame) == Profile.FramesPerScan - 1;

    public ScanFrame Next(ScanFrame frame)
    {
        (long whole, long remainder) = Offset(frame, StepsIn(frame));
        (long carry, remainder) = Math.DivRem(remainder, denominator);
        return new ScanFrame(frame.Index + 1, new SimTime(whole + carry), remainder, frame.Grids);
    }

    /// <summary>The frame that holds a time, among frames like the given one. Any distance costs the same.</summary>
    public ScanFrame Seek(ScanFrame known, SimTime time)
    {
        Int128 length = ExactLength(known.Grids);
        Int128 frames = FloorDivide(Exact(time.Picoseconds + 1, -1) - ExactStart(known), length);
        (long start, long remainder) = Split(ExactStart(known) + (frames * length));
        return new ScanFrame(known.Index + (long)frames, new SimTime(start), remainder, known.Grids);
    }

    /// <summary>How much of a window falls in some sixteenths of every frame, among frames like the given one.</summary>
    public SimTime TimeInSteps(ScanFrame known, int firstStep, int steps, SimTime from, SimTime to)
    {
        Int128 length = ExactLength(known.Grids), step = Exact(sixteenth.Whole, sixteenth.Remainder), width = step * steps;
        return new SimTime(Split(Until(to) - Until(from) + (denominator / 2)).Whole);

        Int128 Until(SimTime time)
        {
            Int128 since = Exact(time.Picoseconds, 0) - ExactStart(known) - (step * firstStep);
            Int128 frames = FloorDivide(since, length);
            return (frames * width) + Int128.Min(width, since - (frames * length));
        }
    }

    private static Int128 FloorDivide(Int128 value, Int128 divisor) => value >= 0 ? value / divisor : (value - divisor + 1) / divisor;

    private int FrameInScan(ScanFrame frame) =>
        Profile.FramesPerScan == 1 ? 0 : (int)(((frame.Index % Profile.FramesPerScan) + Profile.FramesPerScan) % Profile.FramesPerScan);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long Whole, long Remainder) Offset(ScanFrame frame, int step)
    {
        int sixteenths = Math.Min(step, frame.FirstKeyStep), pulses = step - sixteenths;
        return (frame.Start.Picoseconds + (sixteenths * sixteenth.Whole) + (pulses * pulse.Whole),
            frame.Remainder + (sixteenths * sixteenth.Remainder) + (pulses * pulse.Remainder));
    }

    private Int128 Exact(long whole, long remainder) => ((Int128)whole * denominator) + remainder;

    private Int128 ExactStart(ScanFrame frame) => Exact(frame.Start.Picoseconds, frame.Remainder);

    private Int128 ExactLength(int grids) =>
        (Exact(sixteenth.Whole, sixteenth.Remainder) * 16 * grids) + (Exact(pulse.Whole, pulse.Remainder) * Profile.PulsesPerFrame);

    private (long Whole, long Remainder) Split(Int128 exact)
    {
        Int128 whole = FloorDivide(exact, denominator);
        return ((long)whole, (long)(exact - (whole * denominator)));
    }
}
