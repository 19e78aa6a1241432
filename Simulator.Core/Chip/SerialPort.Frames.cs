using System.Runtime.CompilerServices;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip;

// What STB does: how a transaction begins and ends, and what is judged of it as a whole.
internal sealed partial class SerialPort
{
    /// <summary>A capture starts here. A transaction already open cannot be framed, unless the chip starts here too.</summary>
    public override void Begin(PinChange first, bool hasBus, bool isPowerOn)
    {
        Resume(first, hasBus);
        if (!hasBus || frame == Frame.None)
            return;
        lacksFallingStb = isPowerOn;
        startsCapture = true;
        frame = isPowerOn ? Frame.Open : Frame.Cut;
    }

    /// <summary>The lines can no longer be seen. What is open ends as cut, and its end is not judged.</summary>
    public override void Interrupt()
    {
        if (frame == Frame.Open && !HasCommand && canUndo)
            timing = timingBeforeFrame;
        if (isReading)
            Chip.KeyRead.End(KeyBits, Reading);
        if (frame == Frame.Cut)
            CloseCutFrame();
        Chip.Traffic.OnGap();
        ReportOpenFrame();
        Forget();
    }

    /// <summary>Takes levels that are no edges. A transaction that is open in them cannot be framed.</summary>
    public override void Resume(PinChange first, bool hasBus)
    {
        if (!hasBus)
        {
            Levels = first.Levels;
            return;
        }

        long time = first.Time.Picoseconds;
        if (frame != Frame.None)
            Close(time);
        Levels = first.Levels & ~Pins.DioDrivenHigh;
        stbRose = Never;
        droppedBits = 0;
        dioChanged = Never;
        holdIsPending = false;
        if ((Levels & Pins.Stb) != 0)
            return;
        Open(time);
        frame = Frame.Cut;
    }

    public override void AddClosingFindings(FindingLog log)
    {
        if (frame == Frame.Cut)
            StallWatch.AddCutAtStart(log, new SimTime(frameStart), bits, startsCapture);
        if (frame == Frame.Open)
            Chip.Stalls.AddCutAtEnd(log, new SimTime(frameStart), HasCommand ? number : 0, bits);
        if (frame == Frame.Open && stbRose == Never && ShortestPeriod is SimTime period)
            StallWatch.AddIfNeverRaised(log, new Place(new SimTime(frameStart), number), bits, period, new SimTime(clkRose - frameStart));
        if (lacksFallingStb && HasCommand)
            AddStbNeverHigh(log);
        if (isReading)
            Chip.KeyRead.AddClosingFindings(log, KeyBits, Reading);
        Chip.Stalls.AddClosingFindings(log);
        Chip.Traffic.Diagnose(log, new Place(new SimTime(frameStart), number), frame == Frame.Open ? bits / BitsPerByte : 0);
    }

    public override void ReportOpenFrame()
    {
        if (frame != Frame.None)
            Report(Chip.Now, isCut: true);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Open(long time)
    {
        frame = Frame.Open;
        frameStart = time;
        number = Transactions + 1;
        bits = 0;
        clkRose = Never;
        clkFell = Never;
        holdIsPending = false;

        // Counting takes no copy, so one is made now if there can be any.
        if (hasFailed)
            KeepTimingForUndo();
        if (stbRose == Never)
            return;
        Measure(ref timing.StbHigh, time - stbRose, time, NoBit);
        if (droppedBits != 0 && time - stbRose < timing.StbHigh.FailBelow)
            Chip.Log.Cause = RuleId.StbPulseWidth;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Close(long time)
    {
        if (frame == Frame.Open)
            CloseOpenFrame(time);
        if (frame == Frame.Cut)
            CloseCutFrame();
        if (Chip.Observer is not null)
            Report(new SimTime(time), frame == Frame.Cut);
        Forget();
        stbRose = time;
    }

    private void Forget()
    {
        closedClocks += frame == Frame.None ? 0 : bits;
        frame = Frame.None;
        isReading = false;
        canUndo = false;
        lacksFallingStb = false;
        startsCapture = false;
        Chip.Log.Cause = null;
    }

    private void CloseCutFrame()
    {
        cutClocks += bits;
        StallWatch.AddCutAtStart(Chip.Log, new SimTime(frameStart), bits, startsCapture);
    }

    private void CloseOpenFrame(long time)
    {
        holdIsPending &= HasCommand;
        if (!HasCommand && canUndo)
            timing = timingBeforeFrame;

        // A spike on STB split a byte if the bits on its two sides add up to whole ones.
        bool followsSpike = Chip.Log.Cause == RuleId.StbPulseWidth && droppedBits + LooseBits == BitsPerByte;
        if (followsSpike)
            PutDownToSpike();
        long failures = timing.ClkToStb.Failures;
        if (HasCommand)
            Measure(ref timing.ClkToStb, time - clkRose, time, bits - 1);
        wasStbEarly = timing.ClkToStb.Failures != failures;

        var end = new Place(new SimTime(time), HasCommand ? number : 0, bits - 1);
        bool isStartUp = Transactions == 0 && bits <= MostStrayClocks;
        droppedBits = isStartUp ? 0 : LooseBits;
        if (isReading)
            Chip.KeyRead.End(KeyBits, Reading);
        if (LooseBits != 0 && (!isReading || Chip.Setup.NotesShortReads))
            Chip.Log.Add(RuleId.PartialByte, new Occurrence(end, LooseBits) { Level = isStartUp || isReading ? Severity.Note : null });
        if (lacksFallingStb && HasCommand)
            AddStbNeverHigh(Chip.Log);

        Chip.Log.Cause = null;
        var start = new Place(new SimTime(frameStart), end.Transaction);
        if (followsSpike)
            Chip.Traffic.ForgetBrokenFrame();
        else if (bits > 0 && !isStartUp)
            Chip.Traffic.OnFrame(start, bits);
        Chip.Stalls.OnFrame(start, bits);
    }

    private void PutDownToSpike()
    {
        // A frame with no whole byte has just had its timing taken back.
        if (!HasCommand)
            timing.StbHigh.Note(frameStart - stbRose, new Place(new SimTime(frameStart)), Chip.Log);
        hasFailed = true;
        Chip.Log.Explain(RuleId.PartialByte, RuleId.StbPulseWidth);
        if (wasStbEarly)
            Chip.Log.Explain(RuleId.ClkToStb, RuleId.StbPulseWidth);
    }

    private void AddStbNeverHigh(FindingLog log) =>
        log.Add(RuleId.StbNeverHigh, new Place(new SimTime(frameStart), number), Chip.Registers.Command.Value);

    private void Report(SimTime end, bool isCut)
    {
        long executed = frame == Frame.Open && HasCommand ? number : 0;
        Chip.Observer?.OnFrameEnd(new BusFrame(executed, new SimTime(frameStart), end, bits, isCut) { KeyBits = Reading });
    }
}
