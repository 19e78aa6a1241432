using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Cli;

/// <summary>A stimulus being played for a command, with a progress bar and an ear for Ctrl-C.</summary>
internal sealed class Playback(string path, IStimulus stimulus, Terminal terminal) : IDisposable
{
    public bool IsLive => stimulus.Capture is { IsLive: true };

    public string Name => path == "-" ? "standard input" : path;

    public IStimulus Stimulus => stimulus;

    public ChipModel Chip => stimulus.Chip;

    /// <summary>Such as <c>sigrok session, 1 MHz, STB=D3 CLK=D1 DIO=D0</c>.</summary>
    public string Source => stimulus.Capture is not BusCapture capture ? "vector"
        : $"{capture.Format}, {Rate(capture.Sampling, capture.RateIsInferred)}, {CaptureStimulus.Describe(capture.Signals)}"
            + (capture.Signals.FoundByBehaviour ? " (found by behaviour)" : "");

    /// <summary>Complete once everything is played.</summary>
    public IReadOnlyList<string> Notes => [.. Chip.Part.Notes, .. stimulus.Board?.Notes ?? [], .. stimulus.Notes.Select(Flags.Spell)];

    /// <summary>Plays to the end, or until the condition says that the rest is not needed.</summary>
    /// <param name="isEnough">Asked after each stretch.</param>
    /// <param name="printsAsItGoes">Lines appear meanwhile, which a bar on the same screen would garble.</param>
    /// <param name="whenQuiet">Called when a live source has sent nothing for a moment.</param>
    public void Play(Func<bool>? isEnough = null, bool printsAsItGoes = false, Action? whenQuiet = null)
    {
        using var progress = new ProgressBar(terminal, !(printsAsItGoes && terminal.OutIsScreen));
        while (stimulus.PlayNext(whenQuiet) && isEnough?.Invoke() != true)
        {
            terminal.Cancellation.ThrowIfCancellationRequested();
            progress.Update(stimulus.Capture?.Progress, Chip.Now);
            if (IsLive)
                terminal.Out.Flush();
        }
    }

    /// <summary>For commands whose standard output is data: what was picked or assumed goes to standard error.</summary>
    public void WriteNotes()
    {
        terminal.Out.Flush();
        if (stimulus.Capture is { Signals.FoundByBehaviour: true } capture)
            terminal.Error.WriteLine(Ink.Safe($"note: Pins found by behaviour: {CaptureStimulus.Describe(capture.Signals)}."));
        foreach (string note in Notes)
            terminal.Error.WriteLine(Ink.Safe($"note: {note}"));
    }

    public void Dispose() => stimulus.Dispose();

    public static string Rate(Sampling sampling, bool isInferred) =>
        !sampling.HasTiming ? "no times"
        : sampling.RateHz is long rate ? Quantity.Frequency(rate) + (isInferred ? " (inferred)" : "")
        : "exact times";
}
