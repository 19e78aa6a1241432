using System.CommandLine;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Cli.Report;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Cli.Commands;

internal sealed class ReportCommand : ToolCommand
{
    private readonly Option<string?> output;
    private readonly WindowFlags window;
    private readonly StimulusFlags stimulus;
    private readonly VerdictFlags verdict;

    public ReportCommand(Terminal terminal)
        : base(terminal, "report", "Write the verdict, panel, waveforms and transactions as one HTML page that works offline.",
            "htm16xx report capture.sr --chip TM1668 -o report.html",
            "htm16xx report soak.vcd --chip TM1638 --from 61s --to 61.2s --strict -o soak.html")
    {
        output = Declare<string?>("--output", "The page to write.", "FILE.html");
        output.Aliases.Add("-o");
        window = new WindowFlags(this, "the window that the page opens on and keeps every edge of");
        stimulus = new StimulusFlags(this);
        verdict = new VerdictFlags(this);
    }

    protected override int Run(ParseResult args)
    {
        string path = args.GetValue(output) ?? throw new InputException("say where the page goes, with -o FILE.html.");
        Rule[] ignored = verdict.Ignored(args);
        (SimTime? from, SimTime? to) = window.Read(args);
        using Playback playback = stimulus.Open(args, Terminal);
        using var file = new OutputFile(path, OutputKind.Html, playback.Stimulus.Inputs);

        // Any other name is more likely a slip that would replace a capture or a source file.
        if (!OutputKind.Html.Matches(path, ""))
            throw new InputException($"-o '{path}': a report is a web page. End its name in .html.");

        var recording = new Recording(playback.Chip, playback.Stimulus.Board, from, to, new Budget());
        playback.Play();
        Assessment assessment = Assessment.Of(playback.Chip).Ignoring(ignored);
        var result = new ReportVerdict(assessment, verdict.Passes(args, assessment), ignored);
        recording.Finish();
        ReportPage.Write(file.Stream, playback, result, recording);
        Terminal.Cancellation.ThrowIfCancellationRequested();
        file.Commit();

        playback.WriteNotes();
        Out.WriteLine(Ink.Safe($"Wrote {path}."));
        Out.WriteLine($"{(result.Passes ? Terminal.Green("PASS") : Terminal.Red("FAIL"))}: {CheckText.Counts(assessment)}");
        return result.Passes ? ExitCode.Fine : ExitCode.Failed;
    }
}
