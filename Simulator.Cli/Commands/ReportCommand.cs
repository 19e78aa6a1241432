using System.CommandLine;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Checking.Guessing;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Cli.Report;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Cli.Commands;

internal sealed class ReportCommand : ToolCommand
{
    private readonly Option<string?> output;
    private readonly ForceFlag force;
    private readonly WindowFlags window;
    private readonly RunFlags input;
    private readonly VerdictFlags verdict;

    public ReportCommand(Terminal terminal)
        : base(terminal, "report", "Write the verdict, panel, waveforms and transactions as one HTML page that works offline.",
            "htm16xx report capture.sr --chip TM1668 -o report.html",
            "htm16xx report soak.vcd --chip TM1638 --from 61s --to 61.2s --strict -o soak.html")
    {
        output = Declare<string?>("--output", "The page to write.", "FILE.html");
        output.Aliases.Add("-o");
        force = new ForceFlag(this);
        window = new WindowFlags(this, "the window that the page opens on and keeps every edge of");
        input = new RunFlags(this);
        verdict = new VerdictFlags(this);
    }

    protected override int Execute(ParseResult args)
    {
        string path = args.GetValue(output) ?? throw new InputException("say where the page goes, with -o FILE.html.");
        Standard standard = verdict.Read(args);
        (SimTime? from, SimTime? to) = window.Read(args);
        RunOptions options = input.Options(args, Terminal) with { Guessing = PartGuessing.IfKeysAgree };
        using Run run = input.Open(args, Terminal, options with { Capture = options.Capture with { KeepsPipe = true } });
        using OutputFile file = force.Open(args, path, OutputKind.Html, run.Source.Inputs);

        // Any other name is more likely a slip that would replace a capture or a source file.
        if (!OutputKind.Html.Matches(path, ""))
            throw new InputException($"-o '{path}': a report is a web page. End its name in .html.");

        Budget budget = new Budget().SharedBy(run.Chips.Count);
        List<Recording> recordings = [.. run.Chips.Select(chip => new Recording(chip, from, to, budget))];
        Terminal.Play(run);
        CheckResult result = run.Result(standard);
        recordings.ForEach(recording => recording.Finish());
        ReportPage.Write(file.Stream, result, recordings);
        Terminal.Cancellation.ThrowIfCancellationRequested();
        file.Commit();

        Terminal.WriteNotesAside(run);
        Out.WriteLine(Ink.Safe($"Wrote {path}."));
        Out.WriteLine(CheckText.Verdict(Terminal, result.Passed, result.Findings));
        return result.Passed ? ExitCode.Fine : ExitCode.Failed;
    }
}
