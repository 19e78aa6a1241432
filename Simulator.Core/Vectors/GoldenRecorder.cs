using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Vectors;

/// <summary>
/// Turns a capture into the lines of a golden vector as it plays: bytes, pauses, and each settled display where it belongs.
/// </summary>
internal sealed class GoldenRecorder
{
    // Shorter gaps are left out, so that jitter does not show in a diff.
    private static readonly SimTime ShortestPause = SimTime.FromMicroseconds(200);

    private readonly ChipModel chip;
    private readonly GoldenWriter writer;
    private readonly string name;
    private readonly TimelineTap tap;

    // Of the open transaction.
    private readonly List<BusByte> bytes = [];
    private readonly List<DisplayEvent> settledInside = [];

    private SimTime? lastEnd;
    private Appearance lastLook;
    private bool isLeftOpen;
    private bool hasLeftOutBits;

    // What the vector's chip will hold. A gap in the capture makes this one forget, and a vector has no gaps.
    private DisplayState remembered;

    public GoldenRecorder(ChipModel chip, GoldenWriter writer, string name)
    {
        this.chip = chip;
        this.writer = writer;
        this.name = name;
        remembered = chip.Display;
        tap = new TimelineTap(chip, OnDisplay, leastSettlingTimes: 1) { Byte = OnByte, FrameEnd = OnFrameEnd };
    }

    public IChipObserver Observer => tap;

    /// <summary>Whether a display is not expected, because a gap in the capture left part of it unknown.</summary>
    public bool HasSkippedDisplay { get; private set; }

    /// <summary>Ends the vector, and returns the findings that it allows.</summary>
    public IReadOnlyList<Finding> Finish(CancellationToken cancellation)
    {
        tap.Flush();
        if (writer.Displays == 0)
            throw InputException.In(name, "never changes the display, so there is nothing to expect. "
                + "Record a capture in which the firmware writes to it.");
        if (!tap.IsInTransaction)
            WritePause(chip.Now - (lastEnd ?? chip.Now));
        Finding[] allowed = [.. Assessment.Of(chip).Findings.Where(finding => finding.Severity != Severity.Note)];

        // Whole bytes alone may look like a fault that the broken frames around them ruled out.
        IEnumerable<Finding> own = hasLeftOutBits ? writer.OwnErrors(cancellation) : [];
        writer.Finish(allowed, own.ExceptBy(allowed.Select(finding => finding.Rule), finding => finding.Rule));
        return allowed;
    }

    private void OnByte(BusByte value)
    {
        bytes.Add(value);
        if (bytes.Count > TransactionCollector.MaxBytes)
            throw InputException.In(name, $"STB stays low for more than {TransactionCollector.MaxBytes} bytes. "
                + $"Check the probe on STB, and {Setting.Stb}.");
    }

    private void OnDisplay(DisplayEvent display)
    {
        // Half a refresh is no display, unless there is no other.
        if (display.SettlingTimes < 1 && tap.IsInTransaction && tap.IsWriting && writer.Displays > 0)
            return;
        if (IsPartlyForgotten(display.State))
            HasSkippedDisplay = true;
        else if (bytes.Count > 0 && display.Time >= bytes[0].Time)
            settledInside.Add(display);
        else
            writer.WriteDisplay(display.Appearance);
    }

    private DisplayState WithRemembered(DisplayState state) => state with
    {
        KnownBytes = state.KnownBytes | remembered.KnownBytes,
        On = state.On ?? remembered.On,
        Mode = state.Mode ?? remembered.Mode,
    };

    private bool IsPartlyForgotten(DisplayState state) =>
        WithRemembered(state) is var whole && whole != state && Appearance.Of(chip.Part, whole) != Appearance.Of(chip.Part, state);

    private void OnFrameEnd(BusFrame frame)
    {
        hasLeftOutBits |= frame.IsCut || frame.Bits != 8 * bytes.Count;
        if (bytes.Count == 0)
            return;
        remembered = WithRemembered(chip.Display);
        if (isLeftOpen)
            WriteClose();
        isLeftOpen = frame.IsCut;
        if (lastEnd is null)
            writer.WriteClock(new SimTime((frame.End - frame.Start).Picoseconds / (frame.Bits + 1)), chip.Port.ShortestPeriod);
        WritePause(frame.Start - (lastEnd ?? chip.Start));
        lastEnd = frame.End;

        if (!frame.IsCut && bytes.Count <= GoldenWriter.BytesPerLine && settledInside.All(display => display.Appearance == tap.Shown))
        {
            writer.WriteBytes("send", bytes);
            MarkIfChanged();
            settledInside.ForEach(display => writer.WriteDisplay(display.Appearance));
        }
        else
        {
            WriteInPieces(frame);
            MarkIfChanged();
        }

        bytes.Clear();
        settledInside.Clear();
    }

    private void WriteInPieces(BusFrame frame)
    {
        writer.WriteLine(chip.Part.IsTwoWire ? "bus start" : "stb 0");
        for (int first = 0, end = 1, shown = 0; end <= bytes.Count; end++)
        {
            bool isSettled = shown < settledInside.Count && (end == bytes.Count || settledInside[shown].Time < bytes[end].Time);
            if (!isSettled && end < bytes.Count && end - first < GoldenWriter.BytesPerLine)
                continue;
            writer.WriteBytes("bytes", bytes[first..end]);
            writer.MarkChange();
            first = end;
            while (shown < settledInside.Count && (end == bytes.Count || settledInside[shown].Time < bytes[end].Time))
                writer.WriteDisplay(settledInside[shown++].Appearance);
            if (isSettled && end < bytes.Count)
                WritePause(bytes[end].Time - bytes[end - 1].Time);
        }

        if (!frame.IsCut)
            WriteClose();
    }

    private void WriteClose()
    {
        if (chip.Part.IsTwoWire)
        {
            writer.WriteLine("bus stop");
            return;
        }

        HostTiming timing = TimingSyntax.DefaultFor(chip.Part);
        writer.WriteWait(timing.ClkToStb, isExact: true);
        writer.WriteLine("stb 1");
        writer.WriteWait(timing.StbHigh, isExact: true);
    }

    private void MarkIfChanged()
    {
        if (tap.Shown != lastLook)
            writer.MarkChange();
        lastLook = tap.Shown;
    }

    private void WritePause(SimTime length)
    {
        if (length >= ShortestPause)
            writer.WriteWait(length);
    }
}
