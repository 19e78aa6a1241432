using System.Runtime.CompilerServices;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip;

/// <summary>
/// The pin-level interface of the three-wire bus: edges become bytes, and the intervals between them are measured. It is the only block
/// that knows how bytes are framed. Not modelled: a short pulse being missed, or a bit being sampled wrongly for want of setup time.
/// </summary>
internal sealed partial class SerialPort(ChipModel chip) : BusPort(chip)
{
    private const long NoBit = -1;

    // What pins make as they become outputs, before the first command.
    private const int MostStrayClocks = 2;

    private PortTiming timing = new();

    // A transaction with no whole byte is not judged, so its measurements are taken back.
    private PortTiming timingBeforeFrame;
    private bool canUndo;
    private bool hasFailed;

    private Frame frame;
    private long frameStart;
    private long stbRose = Never;

    // Never again once a rising clock has used the change.
    private long dioChanged = Never;
    private bool holdIsPending;
    private bool lacksFallingStb;
    private bool startsCapture;
    private long closedClocks;
    private long cutClocks;

    // The bits that the last rising STB dropped, and whether it came too soon after CLK.
    private long droppedBits;
    private bool wasStbEarly;

    private enum Frame
    {
        None,
        Open,

        /// <summary>Already open at the first sample, so its bytes cannot be framed.</summary>
        Cut,
    }

    public override bool IsInTransaction => (Levels & Pins.Stb) == 0;

    public override bool IsUnconvincing => Chip.Traffic.IsUnconvincing;

    public override string? WhyNoTransaction => Chip.Stalls.WhyNoTransaction;

    public override SimTime OutputSettlesAt => Chip.KeyRead.SettlesAt;

    public override SimTime? ShortestPeriod => timing.Cycle.Period.Shortest;

    /// <summary>Every rising CLK while STB was low, and those of them that were in a transaction cut by a capture's start.</summary>
    public override (long All, long Unchecked) Clocks =>
        (closedClocks + (frame == Frame.None ? 0 : bits), cutClocks + (frame == Frame.Cut ? bits : 0));

    /// <summary>Whether edges came so close together that the analyzer may have missed some, or taken them in the wrong order.</summary>
    public bool IsAtAnalyzersLimit => Chip.Sampling.IsOneSample(ShortestPulse) || IsDioAtRisingClock;

    /// <summary>Whether DIO changed in the sample of a rising CLK, in a capture that is fast enough to show every clock.</summary>
    public bool IsDioAtRisingClock =>
        Chip.Sampling.RateHz is not null && timing.Cycle.Setup.Shortest == SimTime.Zero && !Chip.Sampling.IsOneSample(ShortestPulse);

    public bool IsHoldOneSample => Chip.Sampling.IsOneSample(timing.Cycle.Hold.Shortest);

    public SimTime? ShortestPulse => timing.Cycle.Width.Shortest;

    public override TimingTrack[] Tracks
    {
        get
        {
            ref PortTiming t = ref canUndo && !HasCommand ? ref timingBeforeFrame : ref timing;
            return [t.Cycle.Width, t.StbHigh, t.Cycle.Setup, t.Cycle.Hold, t.ClkToStb, t.ReadWait, t.ReadWaitMargin, t.Cycle.Period];
        }
    }

    private bool HasCommand => bits >= BitsPerByte;

    // Those after the command.
    private long KeyBits => bits - BitsPerByte;

    private KeyReading Reading =>
        isReading ? Chip.KeyRead.ReceivedWith((byte)(shift >> (BitsPerByte - (int)LooseBits)), (int)LooseBits) : default;

    public override bool OutputAt(SimTime time) => Chip.KeyRead.OutputAt(time);

    public override void Judge(Sampling sampling)
    {
        timing.Judge(Part, sampling);
        if (canUndo)
            timingBeforeFrame.Judge(Part, sampling);
    }

    /// <summary>Pins that change together are taken in the order that a working driver would have moved them.</summary>
    /// <param name="time">In picoseconds.</param>
    /// <param name="pins">The pins being set. A constant here leaves only their branches in the caller.</param>
    /// <param name="levels">Their new levels.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Step(long time, ulong pins, ulong levels)
    {
        ulong changed = (levels ^ Levels) & pins;
        if (isReading && (Levels & Pins.DioDrivenHigh) != 0)
            Chip.KeyRead.CheckContention(new SimTime(time));
        Levels ^= changed;
        if ((pins & Pins.Stb) != 0 && (changed & ~levels & Pins.Stb) != 0)
            Open(time);
        if ((pins & Pins.Dio) != 0 && (changed & Pins.Dio) != 0)
            OnDio(time);
        if ((pins & (Pins.Dio | Pins.Dout)) != 0 && isReading && (changed & (Pins.Dio | Pins.Dout)) != 0)
            OnKeyLine(time, changed);
        if ((pins & Pins.Clk) != 0 && (changed & Pins.Clk) != 0)
        {
            if (frame == Frame.None)
                Chip.Stalls.OnStrayClock(time, Levels);
            else if ((levels & Pins.Clk) == 0)
                OnClkFall(time);
            else if ((pins & Pins.Stb) == 0 || (changed & levels & Pins.Stb) == 0 || !MayFollowStb())
                OnClkRise(time);
        }

        if ((pins & Pins.Stb) != 0 && (changed & levels & Pins.Stb) != 0)
            Close(time);
        if ((pins & Pins.Bin2) != 0 && (changed & Pins.Bin2) != 0 && Part.HasTouch)
            Chip.TouchPort.OnClock(new SimTime(time), Levels);
        if ((pins & Pins.DioDrivenHigh) != 0 && isReading && (changed & levels & Pins.DioDrivenHigh) != 0)
            Chip.KeyRead.HostDrivesHighFrom(new SimTime(time));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Measure(ref TimingTrack track, long interval, long time, long bit)
    {
        if (track.NeedsNote(interval))
            Note(ref track, interval, time, bit);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Note(ref TimingTrack track, long interval, long time, long bit)
    {
        if (frame == Frame.Open && !HasCommand)
            KeepTimingForUndo();
        track.Note(interval, new Place(new SimTime(time), number, bit), Chip.Log);
        timing.Cycle.UpdateLimits();
        hasFailed |= track.Failures > 0;
    }

    private void KeepTimingForUndo()
    {
        if (!canUndo)
        {
            timingBeforeFrame = timing;
            canUndo = true;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void OnKeyLine(long time, ulong changed)
    {
        ulong line = Chip.Setup.SeparateDout ? Pins.Dout : Pins.Dio;
        bool clockStaysHigh = (Levels & ~changed & Pins.Clk) != 0;
        if ((changed & line) != 0 && clockStaysHigh && Chip.KeySource != KeySource.Modelled)
            Chip.KeyRead.OnLineMovedLate(new SimTime(time), (Levels & line) != 0);
    }

    // CLK and STB rise in one sample. If the clock would only start a byte, it may as well have come second, and is then no fault.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool MayFollowStb()
    {
        if (Chip.Sampling.RateHz is null || frame != Frame.Open || LooseBits != 0)
            return false;
        if (HasCommand)
            timing.ClkToStb.Doubt();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OnDio(long time)
    {
        if (holdIsPending)
            Measure(ref timing.Cycle.Hold, time - clkRose, time, bits - 1);
        dioChanged = time;
        holdIsPending = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OnClkFall(long time)
    {
        if (frame == Frame.Cut)
            return;
        if (clkRose != Never)
            Measure(ref timing.Cycle.Width, time - clkRose, time, bits - 1);
        clkFell = time;
        if (isReading)
            OnKeyBitAsked(time);
    }

    private void OnKeyBitAsked(long time)
    {
        // From here the line is the chip's.
        holdIsPending = false;
        if (KeyBits == 0 && Part.Keys.Bytes > 0)
        {
            Measure(ref timing.ReadWait, time - clkRose, time, bits);
            Measure(ref timing.ReadWaitMargin, time - clkRose, time, bits);
        }

        Chip.KeyRead.Shift(new SimTime(time), KeyBits);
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
            Measure(ref timing.Cycle.Width, time - clkFell, time, bits);
        if (clkRose != Never)
            Measure(ref timing.Cycle.Period, time - clkRose, time, bits);
        if (dioChanged != Never && !isReading)
            Measure(ref timing.Cycle.Setup, time - dioChanged, time, bits);
        clkRose = time;
        dioChanged = Never;
        holdIsPending = !isReading;

        bool bit = isReading ? Chip.KeyRead.Clock(new SimTime(time), Levels) : (Levels & Pins.Dio) != 0;
        shift = shift >> 1 | (uint)Unsafe.BitCast<bool, byte>(bit) << (BitsPerByte - 1);
        bits++;
        if (LooseBits == 0)
            OnByte();
        else if (isReading && KeyBits - 1 == Chip.KeyRead.AllowedBits)
            Chip.KeyRead.OnOverRead();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OnByte()
    {
        if (bits == BitsPerByte)
        {
            Transactions = number;
            isReading = Chip.Registers.Execute(Part.Protocol.Decode((byte)shift));
            if (isReading)
                Chip.KeyRead.Begin();
        }
        else if (isReading)
        {
            Chip.KeyRead.OnByte((byte)shift);
        }
        else
        {
            Chip.Registers.Data((byte)shift, (long)((ulong)bits / BitsPerByte) - 1);
        }
    }
}
