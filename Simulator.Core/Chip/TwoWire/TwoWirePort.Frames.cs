using System.Runtime.CompilerServices;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.TwoWire;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;
using static System.FormattableString;

namespace Htm16xx.Sim.Chip.TwoWire;

// What START and STOP do: how a transaction begins and ends, and what is judged of it as a whole.
internal sealed partial class TwoWirePort
{
    // Frames with no byte, in a row, that make a stall.
    private const int StalledFrames = 24;

    private TwoWireTraffic traffic = new(chip.Part.Protocol);
    private IdleClocks idle;
    private StopHabits stops;
    private bool isOpen;
    private long frameStart;
    private long startSetup;
    private long startHold;
    private long closedClocks;
    private long cutClocks;
    private long framesWithoutClock;
    private long edgesWithClkHigh;

    // The last START or STOP, if it came inside a byte. What follows shows whether the host meant it.
    private Occurrence? movedInByte;

    public override bool IsInTransaction => isOpen && raw.Clocks > 0;

    public override (long All, long Unchecked) Clocks => (closedClocks + raw.Clocks + idle.Cut, cutClocks + idle.Cut);

    /// <summary>Whether the traffic could as well be an I2C device's.</summary>
    public override bool IsUnconvincing => !traffic.IsConvincing;

    public override string? WhyNoTransaction
    {
        get
        {
            if (Transactions > 0)
                return null;
            if (edgesWithClkHigh >= BitsPerByte)
            {
                return "DIO keeps moving while CLK is high, so the two are swapped, CLK is inverted or stuck, or CLK rises too slowly, "
                    + "or else the firmware sets DIO after raising CLK";
            }

            return idle.All >= 2 * BitsPerByte ? "CLK moves with no START before it, so DIO is stuck, inverted or on another pin" : null;
        }
    }

    public override void Begin(PinChange first, bool hasBus, bool isPowerOn)
    {
        Resume(first, hasBus);
        idle = new IdleClocks(mayBeCut: !isPowerOn && !IsHostLive);
    }

    public override void Interrupt()
    {
        EndIdle(Chip.Now.Picoseconds);
        ReportOpenFrame();
        Forget(Chip.Now);
    }

    public override void Resume(PinChange first, bool hasBus)
    {
        if (isOpen)
            Interrupt();
        Levels = first.Levels & ~Pins.DioDrivenHigh;
        isLineHigh = (Levels & Pins.Dio) != 0;
        clkRose = Never;
        movedInByte = null;
        idle = new IdleClocks(mayBeCut: true);
    }

    public override void ReportOpenFrame()
    {
        if (isOpen)
            Report(Chip.Now, isCut: true, raw.IsEmpty ? 0 : bits);
    }

    public override void AddClosingFindings(FindingLog log)
    {
        idle.AddFindings(log, Chip, movedInByte);
        Answer untilNow = answer;
        if (answer.IsLow && (Levels & Pins.DioDrivenHigh) != 0)
            untilNow.FightUntil(Chip.Now.Picoseconds);
        untilNow.EndFrame(log, Part, Chip.Now);
        TwoWireTraffic all = traffic;
        if (isOpen && !raw.IsEmpty)
        {
            log.Add(RuleId.TruncatedCapture, new Place(Chip.Now, Executed), raw.Clocks,
                Invariant($"the input ends inside a transaction, after {raw.Clocks} clocks and no STOP; its end was not checked"));
            AddIfEndless(log);
            if (bits >= 2 * BitsPerByte)
                all.Add(raw with { Clocks = bits / BitsPerByte * format.ClocksPerByte }, StartPlace);
        }

        // Slow lines are a diagnosis of their own.
        if (hasLostEdges)
            return;
        stops.AddFindings(log);
        if (WhyNoTransaction is string why)
            log.Add(RuleId.GarbledTraffic, new Place(Chip.Start), 0, $"the pins moved and never made a transaction: {why}");
        else
            all.Diagnose(log, Chip, timing.Cycle.Width.Shortest);
    }

    private long Executed => bits >= BitsPerByte ? number : 0;

    private Place StartPlace => new(new SimTime(frameStart), Executed);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void OnStartOrStop(long time)
    {
        edgesWithClkHigh++;
        if (isOpen)
            Close(time);
        else
            EndIdle(time);
        if (isLineHigh)
            return;
        isOpen = true;
        frameStart = time;
        startSetup = Since(clkRose, time);
        number = Transactions + 1;
    }

    private void EndIdle(long time)
    {
        idle.AddFindings(Chip.Log, Chip, movedInByte);
        if (idle.Cut > 0)
            Chip.Observer?.OnFrameEnd(new BusFrame(0, idle.Since, new SimTime(time), idle.Cut, IsCut: true));
        closedClocks += idle.Cut;
        cutClocks += idle.Cut;
        idle = default;
        movedInByte = null;
    }

    private void Close(long time)
    {
        // The clock that a STOP or a repeated START needs looks like the first bit of a byte.
        bool isBetweenBytes = clock <= 1 || (raw.IsEmpty && Transactions == 0);
        long wholeBits = isBetweenBytes ? bits - clock : bits;
        if (Executed != 0 && isLineHigh)
            Measure(ref timing.StartStop, time - clkRose, time);
        if (holdIsPending && clock == BitsPerByte)
            Measure(ref timing.Cycle.Hold, time - clkRose, time);
        CheckLastByte(time, isBetweenBytes);
        AddIfEndless(Chip.Log);
        framesWithoutClock = raw.Clocks == 0 ? framesWithoutClock + 1 : 0;
        if (framesWithoutClock == StalledFrames && Transactions > 0 && Chip.Setup.IsAloneOnBus)
            Chip.Log.Add(RuleId.StalledBus, StartPlace, 0, "CLK stops while DIO goes on; unless that is for another chip, it is lost");
        traffic.Add(raw, StartPlace);
        if (Executed != 0)
            stops.OnFrameEnd(StartPlace, isStop: isLineHigh);
        if (Executed != 0 && command.Kind == CommandKind.Address && format is { IsAcknowledged: true, HasPairs: false })
            stops.OnWriteEnd(StartPlace, command, (wholeBits / BitsPerByte) - 1, lastByte);
        answer.EndFrame(Chip.Log, Part, new SimTime(time));
        Report(new SimTime(time), isCut: false, wholeBits);
        Forget(new SimTime(time));
    }

    private void CheckLastByte(long time, bool isBetweenBytes)
    {
        Occurrence? before = movedInByte;
        movedInByte = null;

        // A host may stop reading at any bit.
        if (isBetweenBytes || clock == format.ClocksPerByte || IsInKeyCode)
            return;
        if (clock == BitsPerByte)
        {
            string text = Invariant($"the frame ended before the ACK clock of {lastByte:X2}, so the chip may not have taken it");
            Chip.Log.Add(RuleId.MissingAck, new Occurrence(Here, lastByte, text) { Level = Severity.Warning });
            return;
        }

        // A START inside a byte leaves the rest of the frame out of step, so that it too ends inside one.
        if (before is Occurrence cause)
        {
            Chip.Log.Consider(RuleId.DioMovedInByte, cause);
            return;
        }

        string what = isLineHigh ? "rose, a STOP," : "fell, a START,";
        Place place = PlaceOf(time, bits - 1) with { Transaction = Executed };
        movedInByte = new Occurrence(place, clock, Invariant($"DIO {what} while CLK was high in clock {clock} of a byte"));
        Chip.Log.Add(RuleId.DioMovedInByte, movedInByte.Value with { Level = Severity.Warning });
    }

    private void AddIfEndless(FindingLog log)
    {
        if (bits > BitsPerByte * FrameTally.MostBytes && command.Kind != Protocols.CommandKind.Undefined)
            log.Add(RuleId.StalledBus, StartPlace, 0, Invariant($"{raw.Clocks} clocks pass with no STOP, more than any transaction has"));
    }

    private void Report(SimTime end, bool isCut, long listedBits) =>
        Chip.Observer?.OnFrameEnd(new BusFrame(Executed, new SimTime(frameStart), end, listedBits, isCut) { KeyBits = reading });

    private void Forget(SimTime time)
    {
        closedClocks += raw.Clocks;
        answer.Release(time);
        isOpen = false;
        isReading = false;
        holdIsPending = false;
        dioChanged = Never;
        clock = 0;
        bits = 0;
        raw = default;
        reading = default;
    }
}
