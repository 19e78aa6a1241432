using System.CommandLine;
using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Cli.Commands;

internal sealed class CheckCommand : ToolCommand
{
    private readonly StimulusFlags stimulus;
    private readonly VerdictFlags verdict;
    private readonly Option<bool> json;

    public CheckCommand(Terminal terminal)
        : base(terminal, "check", "Check the firmware: findings, timing margins and the final display.",
            "htm16xx check capture.sr --chip TM1668",
            "htm16xx check boot.vcd --chip TM1638 --power-on --strict --ignore clk-frequency",
            "htm16xx check digital.csv --chip TM1628 --stb 3 --clk 1 --dio 0 --json")
    {
        stimulus = new StimulusFlags(this);
        verdict = new VerdictFlags(this);
        json = DeclareJson();
    }

    protected override int Run(ParseResult args)
    {
        Rule[] ignored = verdict.Ignored(args);
        using Playback playback = stimulus.Open(args, Terminal);
        playback.Play();

        ChipModel chip = playback.Chip;
        Assessment assessment = Assessment.Of(chip).Ignoring(ignored);
        bool passes = verdict.Passes(args, assessment);
        Panel panel = (playback.Stimulus.Board ?? BoardGuess.For(chip)).Read(chip);
        if (args.GetValue(json))
            Out.WriteJson(writer => new CheckJson(writer, playback, assessment).Write(panel, passes));
        else
            new CheckText(Terminal, playback, assessment).Write(panel, passes);
        return passes ? ExitCode.Fine : ExitCode.Failed;
    }
}
