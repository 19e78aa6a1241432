using System.Runtime.CompilerServices;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.TwoWire;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip.TwoWire;

/// <summary>
/// The pin-level interface of the two-wire bus. It goes by the line, which a live host shares with the chip's own drive, so an ACK can
/// hide a START or a STOP. This file has what CLK does. Not modelled: a short pulse being missed.
/// </summary>
internal sealed partial class TwoWirePort(ChipModel chip) : BusPort(chip)
{
    private const int AckClock = BitsPerByte + 1;

    private readonly TwoWireFormat format = chip.Part.Protocol.TwoWire!;
    private TwoWireTiming timing = new();
    private Answer answer = new(chip.Part.Limits);
    private bool isLineHigh = true;

    // The rising clocks of the byte under way.
    private int clock;
    private byte lastByte;
    private Command command;
    private RawFrame raw;

    private long dioChanged = Never;
    private bool holdIsPending;

    // The intervals that end at the latest rising clock. They count only once it is known to carry a bit, and not to prepare a STOP.
    private (long Low, long Period, long Setup) rise;

    public override SimTime? ShortestPeriod => timing.Cycle.Period.Shortest;

    public override TimingTrack[] Tracks =>
        [timing.Cycle.Width, timing.Cycle.Setup, timing.Cycle.Hold, timing.Cycle.Period, timing.ReadPeriod, timing.StartStop];

    public override SimTime OutputSettlesAt => answer.SettlesAt;

    private bool IsHostLive => Chip.KeySource == KeySource.Modelled;

    // Whether the byte under way, or just clocked and not yet acknowledged, is the key code.
    private bool IsInKeyCode
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => isReading && bits - Math.Min(clock, BitsPerByte) == BitsPerByte;
    }

    // The TM1650 leaves other devices' frames alone, and the ninth bit of its key code to the host.
    private bool ShouldAcknowledge => !format.HasPairs || (command.Kind != CommandKind.Undefined && !(isReading && bits > BitsPerByte));

    public override bool OutputAt(SimTime time) => answer.OutputAt(time);

    public override void Judge(Sampling sampling) => timing.Judge(Part, sampling);

    /// <summary>A live host reads DIO.</summary>
    public bool Sample(SimTime time)
    {
        if (IsInKeyCode && answer.IsKeyBit && time - answer.AskedAt < answer.LongestDelay)
            Chip.Log.Add(RuleId.EarlySample, PlaceOf(time.Picoseconds, bits), (time - answer.AskedAt).Picoseconds);
        if (IsDioRising && IsInKeyCode && answer.IsKeyBit)
            Chip.Log.Add(RuleId.SlowRise, PlaceOf(time.Picoseconds, bits), 0, $"a key code's 1 read as 0, because {Slowness(Pins.Dio)}");
        return (Levels & Pins.Dio) != 0 && (!IsHostLive || answer.OutputAt(time)) && !IsDioRising;
    }

    /// <summary>Where both lines change at once, DIO is taken to move while CLK is low.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Step(long time, ulong pins, ulong levels)
    {
        ulong changed = (levels ^ Levels) & pins;
        if (answer.IsLow && (Levels & Pins.DioDrivenHigh) != 0)
            answer.FightUntil(time);
        Levels ^= changed;
        if ((changed & levels & Pins.DioDrivenHigh) != 0)
            answer.HostDrivesHighFrom(time);
        bool isClkHigh = (Levels & Pins.Clk) != 0;
        bool clkMoves = (changed & Pins.Clk) != 0;
        if (clkMoves && !isClkHigh)
            OnClkFall(time);
        if (isLineHigh != ((Levels & Pins.Dio) != 0 && !(answer.IsLow && IsHostLive) && !IsDioRising))
        {
            isLineHigh = !isLineHigh;
            if (isClkHigh && !clkMoves)
                OnStartOrStop(time);
            else
                OnData(time);
        }

        if (clkMoves && isClkHigh)
            OnClkRise(time);
    }

    private static long Since(long start, long time) => start == Never ? long.MaxValue : time - start;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Place PlaceOf(long time, long bit) =>
        new(new SimTime(time), number, format.IsHighestBitFirst && bit >= 0 ? bit ^ (BitsPerByte - 1) : bit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Measure(ref TimingTrack track, long interval, long time)
    {
        if (track.NeedsNote(interval))
            Note(ref track, interval, time);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Note(ref TimingTrack track, long interval, long time)
    {
        track.Note(interval, PlaceOf(time, bits - 1), Chip.Log);
        timing.Cycle.UpdateLimits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MeasureRise()
    {
        Measure(ref timing.Cycle.Width, rise.Low, clkRose);
        Measure(ref timing.Cycle.Period, rise.Period, clkRose);
        if (IsInKeyCode)
            Measure(ref timing.ReadPeriod, rise.Period, clkRose);
        else if (clock != AckClock)
            Measure(ref timing.Cycle.Setup, rise.Setup, clkRose);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OnData(long time)
    {
        if (holdIsPending)
            Measure(ref timing.Cycle.Hold, time - clkRose, time);
        holdIsPending = false;
        dioChanged = time;
        if (!isOpen)
            idle.OnData();
    }

    private void OnClkFall(long time)
    {
        // An analyzer may catch both edges of a START in one sample.
        if (!isOpen && isLineHigh && (Levels & Pins.Dio) == 0 && Chip.Sampling.RateHz is not null)
        {
            isLineHigh = false;
            OnStartOrStop(time);
        }

        clkFell = time;
        if (!isOpen)
            return;
        if (raw.Clocks == 0)
        {
            startHold = time - frameStart;
            return;
        }

        if (clock == 1)
            MeasureRise();
        Measure(ref timing.Cycle.Width, time - clkRose, time);
        if (clock == format.ClocksPerByte)
            clock = 0;
        if (clock == BitsPerByte || isReading || answer.IsLow)
            DriveNextBit(time);
    }

    private void DriveNextBit(long time)
    {
        answer.EndAck(Chip.Log);
        Place place = PlaceOf(time, clock == BitsPerByte ? bits - 1 : bits);
        if (clock == BitsPerByte && ShouldAcknowledge)
            answer.Acknowledge(place);
        else if (clock < BitsPerByte && IsInKeyCode)
            answer.SendKeyBit(place, (format.InLineOrder(keyCode) >> clock & 1) != 0);
        else
            answer.Release(place.Time);
        Chip.Lines?.HoldFrom(place.Time, answer.IsLow && IsHostLive ? Pins.Dio : 0);
    }

    private void OnClkRise(long time)
    {
        if (!isOpen)
        {
            idle.OnClock(time, isLineHigh);
            clkRose = time;
            return;
        }

        rise = (time - clkFell, raw.Clocks == 0 ? long.MaxValue : time - clkRose, Since(dioChanged, time));
        clkRose = time;
        dioChanged = Never;
        raw = raw.With(isLineHigh);
        if (IsHostLive)
            answer.OnClock(Levels);
        if (++clock == AckClock)
        {
            MeasureRise();
            holdIsPending = false;
            OnAckClock();
            return;
        }

        bits++;
        shift = shift >> 1 | (isLineHigh ? 1u : 0) << (BitsPerByte - 1);
        holdIsPending = !IsInKeyCode;
        if (holdIsPending && IsDioRising)
            AddLostOne(time);
        if (clock > 1)
            MeasureRise();
        if (clock == BitsPerByte)
            OnByte(format.InLineOrder((byte)shift));
    }

    private void OnAckClock()
    {
        if (bits == BitsPerByte && format.HasPairs && command.Kind == CommandKind.Undefined)
        {
            Chip.Log.Add(RuleId.UnsupportedCommand, new Occurrence(Here, lastByte)
            {
                Level = isLineHigh ? Severity.Warning : Severity.Note,
                Fix = "Nothing, if the frame is for another device on the bus. The commands are 48, 4F, and 68, 6A, 6C and 6E.",
            });
        }
        else if (isLineHigh && ShouldAcknowledge && !(isReading && bits > BitsPerByte))
        {
            Chip.Log.Add(RuleId.MissingAck, Here, lastByte);
        }
    }
}
