using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Waveforms;

namespace Htm16xx.Sim.Cli;

/// <summary>Plays as much of a run as a window needs, and chooses the window where the user did not.</summary>
/// <param name="terminal">Shows the progress.</param>
/// <param name="run">Not yet played.</param>
/// <param name="signals">What is wanted.</param>
/// <param name="from">Null when not given.</param>
/// <param name="to">Null when not given.</param>
internal sealed class WaveRun(Terminal terminal, Run run, SignalSet signals, SimTime? from, SimTime? to) : IChipObserver
{
    private static readonly SimTime Earliest = SimTime.Zero - SimTime.Limit;
    private static readonly SimTime Instant = SimTime.FromNanoseconds(1);

    private readonly ChipModel chip = run.Chips[0].Model;
    private WaveWindow? pastTheEnd;
    private BusFrame? firstTransaction;

    private SimTime LongestFrame => chip.Scan.Clock.FrameLength(chip.Part.MostGrids);

    /// <summary>How much of the work is done once this time is written.</summary>
    public double? ShareAt(SimTime reached) => pastTheEnd?.ShareAt(reached) ?? run.Source.Progress;

    /// <summary>Without an end, a dump runs to the end of the capture, or for a frame when it starts after that.</summary>
    public WaveWindow Dump(IWireSink sink, int mostFrames)
    {
        PlayUntil(to, Probe(sink, from, to, Limit(mostFrames, "dump")));
        SimTime end = to ?? (from >= chip.Now ? from.Value + LongestFrame : chip.Now + Instant);
        return PassTime(end);
    }

    public WavePicture Draw(int mostFrames, bool openDrain)
    {
        var recorder = new LaneRecorder(signals, openDrain, (start, longest) => TooLong(start, longest, "draw"));
        (WaveWindow window, string choice) =
            from is not null || to is not null ? (GivenWindow(recorder, mostFrames), "")
            : signals.HasScan
                ? (FinalFrame(recorder), "the frame after the input ends" + (chip.Display.On == false ? ", display off" : ""))
                : FirstTransaction(recorder);
        return new WavePicture($"{chip.Part.Name}: {run.Source.Summary.Name}", window, choice, recorder.Lanes);
    }

    public void OnFrameEnd(BusFrame frame) => firstTransaction ??= frame.Number == 0 ? null : frame;

    // Names options that would work.
    private static InputException TooLong(SimTime from, SimTime longest, string verb) => new(
        $"the window is too large to {verb}: with these signals the limit is {longest}. "
        + $"Try --from {Typed(from)} --to {Typed(from + longest)}"
        + (verb == "dump" ? ", or leave SEG and GRID out with --signals." : ", or write a VCD with -o FILE.vcd."));

    // Exactly, as an option takes it.
    private static string Typed(SimTime time) => Math.Abs(time.Picoseconds) >= SimTime.PerSecond
        ? (time.Picoseconds / (decimal)SimTime.PerSecond).ToString("0.############s")
        : (time.Picoseconds / (decimal)SimTime.PerMillisecond).ToString("0.#########ms");

    private WaveWindow GivenWindow(LaneRecorder recorder, int mostFrames)
    {
        SimTime end = to ?? (from!.Value + LongestFrame);
        PlayUntil(end, Probe(recorder, from, end, Limit(mostFrames, "draw")));
        return PassTime(end);
    }

    private WaveWindow FinalFrame(LaneRecorder recorder)
    {
        terminal.Play(run);
        ScanFrame frame = chip.Scan.Next(chip.Scan.FrameAt(chip.Now));
        var window = new WaveWindow(frame.Start, chip.Scan.Next(frame).Start);
        chip.Probe = Probe(recorder, window.From, window.To);
        chip.AdvanceTo(window.To);
        return window;
    }

    private (WaveWindow, string) FirstTransaction(LaneRecorder recorder)
    {
        chip.Observer = this;
        chip.Probe = Probe(recorder, null, null);
        terminal.Play(run, () => firstTransaction is BusFrame found && chip.Now >= found.End + Margin(found));
        if (firstTransaction is not BusFrame frame)
            return (PassTime(chip.Now + Instant), "the whole run");
        WaveWindow played = PassTime(frame.End + Margin(frame));
        return (played with { From = SimTime.Max(played.From, frame.Start - Margin(frame)) }, "the first transaction");

        static SimTime Margin(BusFrame frame) => new(((frame.End - frame.Start).Picoseconds / 20) + 1);
    }

    // Only the scan makes an idle stretch dear, so only the scan limits a window's length.
    private Action<SimTime, SimTime>? Limit(int mostFrames, string verb)
    {
        if (!signals.HasScan)
            return null;
        SimTime longest = WaveWindow.RoundDown((double)mostFrames * LongestFrame.Picoseconds);
        if (to - from > longest)
            throw TooLong(from!.Value, longest, verb);
        return (start, until) =>
        {
            if ((to ?? until) - start > longest)
                throw TooLong(start, longest, verb);
        };
    }

    private WireProbe Probe(IWireSink sink, SimTime? start, SimTime? end, Action<SimTime, SimTime>? limit = null) =>
        new(chip, sink, start ?? Earliest, end ?? new SimTime(long.MaxValue)) { SkipsScan = !signals.HasScan, BeforeWriting = limit };

    private void PlayUntil(SimTime? end, WireProbe probe)
    {
        chip.Probe = probe;
        terminal.Play(run, () => chip.Now >= end);
        if (end <= chip.Start)
            throw WaveWindow.BeforeInput(end.Value, chip.Start);
    }

    private WaveWindow PassTime(SimTime end)
    {
        var window = new WaveWindow(SimTime.Max(from ?? Earliest, chip.Start), end);
        pastTheEnd = window;
        chip.AdvanceTo(SimTime.Max(end, chip.Now));
        return window;
    }
}
