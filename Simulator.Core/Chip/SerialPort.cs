using System.Runtime.CompilerServices;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip;

/// <summary>The pin-level serial interface: edges become bytes, and the intervals between them are measured.</summary>
internal sealed partial class SerialPort(ChipModel chip) : ChipBlock(chip)
{
    private const long Never = long.MinValue;

    private PortTiming timing = new();

    // A transaction with no whole byte is not judged, so its measurements are taken back.
    private PortTiming timingBeforeFrame;
    private bool canUndo;
    private bool hasFailed;

    private Frame frame;
    private long frameStart;
    private long stbRose = Never;
    private long clkRose = Never;
    private long clkFell = Never;

    // Never again once a rising clock has used the change.
    private long dioChanged = Never;
    private bool holdIsPending;
    private bool isReading;
    private long bits;
    private uint shift;

    // What the open transaction's number is, or will be once it has a whole byte.
    private long number;

    private enum Frame
    {
        None,
        Open,

        /// <summary>Already open at the first sample, so its bytes cannot be framed.</summary>
        Cut,
    }

    public ulong Levels { get; private set; }

    /// <summary>Executed transactions: those with a whole byte.</summary>
    public long Transactions { get; private set; }

    /// <summary>The latest bit of the open transaction.</summary>
    public Place Here => new(new SimTime(clkRose), number, bits - 1);

    public SimTime? ShortestPeriod => timing.Period.Shortest;

    public TimingTrack[] Tracks
    {
        get
        {
            ref PortTiming t = ref canUndo && bits < 8 ? ref timingBeforeFrame : ref timing;
            return [t.Width, t.StbHigh, t.Setup, t.Hold, t.ClkToStb, t.ReadWait, t.ReadWaitMargin, t.Period];
        }
    }

    public void Judge(Sampling sampling)
    {
        timing.Judge(Part, sampling);
        if (canUndo)
            timingBeforeFrame.Judge(Part, sampling);
    }

    public void Begin(long time, ulong levels)
    {
        Levels = levels;
        if ((levels & Pins.Stb) != 0 || Chip.Setup.BusIsAbsent)
            return;
        Open(time);
        if (Chip.Setup.PowerOn)
            return;
        frame = Frame.Cut;
        Chip.Log.Add(RuleId.TruncatedCapture, new Place(new SimTime(time)), 0);
    }

    /// <summary>Pins that change together are taken in the order that a working driver would have moved them.</summary>
    /// <param name="time">In picoseconds.</param>
    /// <param name="pins">The pins being set. A constant here leaves only their branches in the caller.</param>
    /// <param name="levels">Their new levels.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step(long time, ulong pins, ulong levels)
    {
        ulong changed = (levels ^ Levels) & pins;
        if (isReading && (Levels & Pins.DioDrivenHigh) != 0)
            Chip.KeyRead.CheckContention(new SimTime(time));
        Levels ^= changed;
        if ((pins & Pins.Stb) != 0 && (changed & ~levels & Pins.Stb) != 0)
            Open(time);
        if ((pins & Pins.Dio) != 0 && (changed & Pins.Dio) != 0)
            OnDio(time);
        if ((pins & Pins.Clk) != 0 && (changed & Pins.Clk) != 0 && frame != Frame.None)
        {
            if ((levels & Pins.Clk) != 0)
                OnClkRise(time);
            else
                OnClkFall(time);
        }

        if ((pins & Pins.Stb) != 0 && (changed & levels & Pins.Stb) != 0)
            Close(time);
        if ((pins & Pins.Bin2) != 0 && (changed & Pins.Bin2) != 0 && Part.HasTouch)
            Chip.TouchPort.OnClock(new SimTime(time), Levels);
        if ((pins & Pins.DioDrivenHigh) != 0 && isReading && (changed & levels & Pins.DioDrivenHigh) != 0)
            Chip.KeyRead.HostDrivesHighFrom(new SimTime(time));
    }

    public void AddClosingFindings(FindingLog log)
    {
        if (frame == Frame.Open)
            log.Add(RuleId.TruncatedCapture, new Place(Chip.Now, bits >= 8 ? number : 0), 1);
        if (isReading)
            Chip.KeyRead.AddClosingFindings(log, bits - 8);
    }

    public void ReportOpenFrame()
    {
        if (frame != Frame.None)
            Report(Chip.Now, isCut: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Measure(ref TimingTrack track, long interval, long time, long bit)
    {
        if (interval >= track.Watch)
            return;
        if (interval >= track.CountOnly)
            track.Failures++;
        else
            Note(ref track, interval, time, bit);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Note(ref TimingTrack track, long interval, long time, long bit)
    {
        if (frame == Frame.Open && bits < 8)
            KeepTimingForUndo();
        track.Note(interval, new Place(new SimTime(time), number, bit), Chip.Log);
        timing.UpdateCycleLimits();
        hasFailed |= track.Failures > 0;
    }

    private void KeepTimingForUndo()
    {
        if (!canUndo)
            (timingBeforeFrame, canUndo) = (timing, true);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Open(long time)
    {
        (frame, frameStart, number) = (Frame.Open, time, Transactions + 1);
        (bits, clkRose, clkFell, holdIsPending) = (0, Never, Never, false);

        // Counting takes no copy, so one is made now if there can be any.
        if (hasFailed)
            KeepTimingForUndo();
        if (stbRose != Never)
            Measure(ref timing.StbHigh, time - stbRose, time, -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OnDio(long time)
    {
        if (holdIsPending)
            Measure(ref timing.Hold, time - clkRose, time, bits - 1);
        (dioChanged, holdIsPending) = (time, false);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OnClkFall(long time)
    {
        if (frame == Frame.Cut)
            return;
        if (clkRose != Never)
            Measure(ref timing.Width, time - clkRose, time, bits - 1);
        clkFell = time;
        if (isReading)
            OnKeyBitAsked(time);
    }

    private void OnKeyBitAsked(long time)
    {
        // From here the line is the chip's.
        holdIsPending = false;
        if (bits == 8 && Part.Keys.Bytes > 0)
        {
            Measure(ref timing.ReadWait, time - clkRose, time, bits);
            Measure(ref timing.ReadWaitMargin, time - clkRose, time, bits);
        }

        Chip.KeyRead.Shift(new SimTime(time), bits - 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OnClkRise(long time)
    {
        if (frame == Frame.Cut)
        {
            bits++;
            return;
        }

        if (clkFell != Never)
            Measure(ref timing.Width, time - clkFell, time, bits);
        if (clkRose != Never)
            Measure(ref timing.Period, time - clkRose, time, bits);
        if (dioChanged != Never && !isReading)
            Measure(ref timing.Setup, time - dioChanged, time, bits);
        (clkRose, dioChanged, holdIsPending) = (time, Never, !isReading);

        bool bit = isReading ? Chip.KeyRead.LineAt(new SimTime(time), Levels) : (Levels & Pins.Dio) != 0;
        shift = shift >> 1 | (uint)Unsafe.BitCast<bool, byte>(bit) << 7;
        if ((++bits & 7) == 0)
            OnByte();
        else if (isReading && bits - 9 == Chip.KeyRead.AllowedBits)
            Chip.KeyRead.OnOverRead();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OnByte()
    {
        if (bits == 8)
        {
            Transactions = number;
            isReading = Chip.Registers.Command((byte)shift);
        }
        else if (isReading)
        {
            Chip.KeyRead.OnByte((byte)shift, bits - 16);
        }
        else
        {
            Chip.Registers.Data((byte)shift, (bits >> 3) - 1);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Close(long time)
    {
        if (frame == Frame.Open)
        {
            holdIsPending &= bits >= 8;
            if (bits < 8 && canUndo)
                timing = timingBeforeFrame;
            if (bits >= 8)
                Measure(ref timing.ClkToStb, time - clkRose, time, bits - 1);
            if ((bits & 7) != 0)
                Chip.Log.Add(RuleId.PartialByte, new Place(new SimTime(time), bits < 8 ? 0 : number, bits - 1), bits & 7);
            if (isReading)
                Chip.KeyRead.End(bits - 8);
        }

        if (Chip.Observer is not null)
            Report(new SimTime(time), frame == Frame.Cut);
        (frame, isReading, canUndo, stbRose) = (Frame.None, false, false, time);
    }

    private void Report(SimTime end, bool isCut) =>
        Chip.Observer?.OnFrameEnd(new BusFrame(frame == Frame.Open && bits >= 8 ? number : 0, new SimTime(frameStart), end, bits, isCut));
}
