using System.CommandLine;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Cli.Rendering;

namespace Htm16xx.Sim.Cli.Commands;

internal sealed class ShowCommand : ToolCommand
{
    private readonly RunFlags input;
    private readonly Option<bool> steps;

    public ShowCommand(Terminal terminal)
        : base(terminal, "show", "List the panel's displays and the key presses in time order.",
            "htm16xx show capture.sr --chip TM1638",
            "htm16xx show capture.sr --chip TM1628 --board panel.toml --steps",
            "sigrok-cli -d fx2lafw -c samplerate=4MHz --continuous -O vcd | htm16xx show - --chip TM1638")
    {
        input = new RunFlags(this);
        steps = Declare<bool>("--steps", "List the steps inside each refresh too.");
    }

    protected override int Execute(ParseResult args)
    {
        using Run run = input.Open(args, Terminal);
        ChipUnderTest only = run.Chips[0];
        ChipModel chip = only.Model;
        Out.WriteLine(Ink.Safe($"{run.Source.Summary.Name}: {run.Source.Summary.Describe(only.Signals)}"));
        var view = new TimelineView(Terminal, only, run.Source.IsLive);
        var timeline = new Timeline(chip, view.Add, args.GetValue(steps) ? 0 : 1);
        chip.Observer = timeline;

        // A board that has gone quiet sends nothing that would settle its last display, so the wall clock does it.
        Terminal.Play(run, printsAsItGoes: true, whenQuiet: Flush);
        Flush();
        Out.WriteLine();
        Terminal.WritePanel(view.Board.Read(chip), isGuess: only.NamedBoard is null);
        Out.WriteNotes(run.Notes);
        if (Assessment.Of(chip).CountOf(Severity.Error) is > 0 and int errors)
        {
            Out.WriteLine($"note: The firmware has {Annotation.Count(errors, "error")}, so a real chip may show something else; "
                + "see 'htm16xx check'.");
        }

        return ExitCode.Fine;

        void Flush()
        {
            timeline.Flush();
            view.Flush();
            Out.Flush();
        }
    }
}
