using System.CommandLine;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Checking.Guessing;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Rules;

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
        using Run run = input.Open(args, Terminal, input.Options(args, Terminal) with { Guessing = PartGuessing.Always });
        bool isOfSeveral = run.Chips.Count > 1;
        Out.WriteLine(run.Source.Summary.Heading([.. run.Chips.Select(chip => chip.Signals)]));
        var lines = new TimelineLines(Out, run.Chips[0].Model.Sampling.HasTimes, isOfSeveral, run.Source.Serial is not null);
        run.Source.Serial?.OnLine = line => lines.AddOther(line.Time, SerialText.Of(line));
        List<(Timeline Timeline, TimelineView View)> watched = [.. run.Chips.Select(Watch)];

        // A board that has gone quiet sends nothing that would settle its last display, so the wall clock does it.
        Terminal.Play(run, KeepUp, printsAsItGoes: true, whenQuiet: Flush);
        Flush();
        foreach ((int index, ChipUnderTest chip) in run.Chips.Index())
        {
            Out.WriteLine();
            if (isOfSeveral)
                Out.WriteLine($"{Terminal.Bold($"Chip {index + 1}")}: {Ink.Safe($"{chip.Model.Part.Name}, {chip.Signals!.Describe()}")}");
            Terminal.WritePanel(watched[index].View.Board.Read(chip.Model));
        }

        Out.WriteNotes(run.Notes);
        Finding[] findings = [.. run.Result(new Standard()).Findings];
        if (Array.Find(findings, finding => finding.Definition.Id == RuleId.GarbledTraffic) is Finding garbled)
            Out.WriteLine(Ink.Safe($"note: None of this can be trusted: {Flags.Spell(garbled.Message)}."));
        int errors = findings.Count(finding => finding is { Severity: Severity.Error, IsCounted: true });
        if (errors > 0)
        {
            Out.WriteLine($"note: The firmware has {Annotation.Count(errors, "error")}, so a real chip may show something else; "
                + "see 'htm16xx check'.");
        }

        return ExitCode.Fine;

        (Timeline, TimelineView) Watch(ChipUnderTest chip, int index)
        {
            var view = new TimelineView(Terminal, chip, run.Source.IsLive, (time, text) => lines.Add(index, time, text));
            var timeline = new Timeline(chip.Model, view.Add, args.GetValue(steps) ? 0 : 1);
            chip.Model.Observer = timeline;
            return (timeline, view);
        }

        // Asked after each stretch whether that is enough, which it never is.
        bool KeepUp()
        {
            if (!lines.AreHeld || !(lines.IsFull || run.Source.IsLive))
                return false;
            foreach ((Timeline timeline, TimelineView view) in watched)
            {
                timeline.CatchUp();
                if (lines.IsFull)
                    view.Flush();
            }

            lines.Flush();
            return false;
        }

        void Flush()
        {
            foreach ((Timeline timeline, TimelineView view) in watched)
            {
                timeline.Flush();
                view.Flush();
            }

            lines.Flush();
            Out.Flush();
        }
    }
}
