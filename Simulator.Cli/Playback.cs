using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Cli.Rendering;

namespace Htm16xx.Sim.Cli;

/// <summary>Shows a run's progress and its notes in the terminal.</summary>
internal static class Playback
{
    /// <summary>Plays to the end with a progress bar, or until the condition says that the rest is not needed.</summary>
    /// <param name="terminal">The terminal.</param>
    /// <param name="run">The run.</param>
    /// <param name="isEnough">Asked after each stretch.</param>
    /// <param name="printsAsItGoes">Lines appear meanwhile, which a bar on the same screen would garble.</param>
    /// <param name="whenQuiet">Called when a live source has sent nothing for a moment.</param>
    public static void Play(
        this Terminal terminal, Run run, Func<bool>? isEnough = null, bool printsAsItGoes = false, Action? whenQuiet = null)
    {
        using var progress = new ProgressBar(terminal, !(printsAsItGoes && terminal.OutIsScreen));
        run.Play(AfterStretch, isEnough, whenQuiet);

        void AfterStretch(double? share, SimTime reached)
        {
            progress.Update(share, reached);
            if (run.Source.IsLive)
                terminal.Out.Flush();
        }
    }

    /// <summary>For commands whose standard output is data: what was picked or assumed goes to standard error.</summary>
    public static void WriteNotesAside(this Terminal terminal, Run run)
    {
        terminal.Out.Flush();
        if (run.Chips.Count > 1)
            terminal.Error.WriteNotes(run.Chips.Select((chip, index) => $"Chip {index + 1} is on {chip.Signals!.Describe()}."));
        else if (run.Chips[0].Signals is { FoundByBehaviour: true } found)
            terminal.Error.WriteNotes([$"Pins found by behaviour: {found}."]);
        terminal.Error.WriteNotes(run.Notes);
        terminal.Error.WriteSerial(run.Source.Serial);
    }
}
