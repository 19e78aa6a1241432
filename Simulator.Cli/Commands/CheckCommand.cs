using System.CommandLine;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Cli.Rendering;

namespace Htm16xx.Sim.Cli.Commands;

internal sealed class CheckCommand : ToolCommand
{
    private readonly RunFlags input;
    private readonly VerdictFlags verdict;
    private readonly Option<bool> json;

    public CheckCommand(Terminal terminal)
        : base(terminal, "check", "Check the firmware: findings, timing margins and the final display.",
            "htm16xx check capture.sr --chip TM1668",
            "htm16xx check boot.vcd --chip TM1638 --power-on --strict --ignore clk-frequency",
            "htm16xx check digital.csv --chip TM1628 --stb 3 --clk 1 --dio 0 --json")
    {
        input = new RunFlags(this);
        verdict = new VerdictFlags(this);
        json = DeclareJson();
    }

    protected override int Execute(ParseResult args)
    {
        Standard standard = verdict.Read(args);
        CheckResult result;
        using (var progress = new ProgressBar(Terminal))
            result = Checker.Check(input.Path(args), input.Options(args, Terminal), standard, progress.Update);
        if (args.GetValue(json))
            Out.WriteJson(writer => CheckJson.Write(writer, result));
        else
            CheckText.Write(Terminal, result);
        return result.Passed ? ExitCode.Fine : ExitCode.Failed;
    }
}
