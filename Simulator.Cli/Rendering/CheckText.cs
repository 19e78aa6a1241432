using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>The result of <c>check</c>, for people.</summary>
internal sealed class CheckText(Terminal terminal, Playback playback, Assessment assessment)
{
    private const int PlacesShown = 3;

    private readonly TextWriter output = terminal.Out;
    private readonly ChipModel chip = playback.Chip;

    /// <summary>Such as <c>1 error, 0 warnings, 2 notes</c>.</summary>
    public static string Counts(Assessment assessment) => string.Join(", ", new[] { Severity.Error, Severity.Warning, Severity.Note }
        .Select(severity => Annotation.Count(assessment.CountOf(severity), severity.Word())));

    public void Write(Panel panel, bool passes)
    {
        string touch = chip.TouchPort.Reads > 0 ? $" and {Annotation.Count(chip.TouchPort.Reads, "touch read")}" : "";
        string span = chip.Sampling.HasTiming ? $" in {chip.Now - chip.Start}" : "";
        output.WriteLine(Ink.Safe($"{playback.Name}: {playback.Source}"));
        output.WriteLine(Ink.Safe($"{chip.Part.Name}: {Annotation.Count(chip.Port.Transactions, "transaction")}{touch}{span}"));
        foreach (string note in playback.Notes)
            output.WriteLine(Ink.Safe($"note: {note}"));
        foreach (Finding finding in assessment.Findings)
            WriteFinding(finding);
        output.WriteLine();
        WriteTiming();
        output.WriteLine();
        WriteVerdict(passes);
        output.WriteLine();
        WriteState();
        terminal.WritePanel(panel, isGuess: playback.Stimulus.Board is null);
    }

    private void WriteFinding(Finding finding)
    {
        output.WriteLine();
        string repeats = finding.Count > 1 ? $" ({finding.Count} times)" : "";
        output.WriteLine($"{terminal.For(finding.Severity, finding.Severity.Word())} {terminal.Bold(finding.Rule)}: "
            + $"{Ink.Safe(Flags.Spell(finding.Message))}{repeats}");
        List<Occurrence> shown = [.. finding.Places.Take(PlacesShown)];
        foreach (Occurrence each in shown)
        {
            string detail = finding.Count == 1 ? "" : finding.Limit is not null ? $": {new SimTime(each.Value)}"
                : each.Text == finding.Message ? "" : $": {each.Text}";
            output.WriteLine(Ink.Safe($"  at {Where(each.Place)}{detail}"));
        }

        if (finding.Worst is Occurrence worst && shown.All(each => each.Value != worst.Value))
            output.WriteLine($"  worst at {Where(worst.Place)}: {new SimTime(worst.Value)}");
        output.WriteLine($"  fix: {Flags.Spell(finding.Fix)}");
    }

    // The times of a log without any are made up, and would mislead.
    private string Where(Place place) => chip.Sampling.HasTiming || place.Transaction == 0 ? place.ToString() : place.InTransaction;

    private void WriteTiming()
    {
        if (!chip.Sampling.HasTiming)
        {
            output.WriteLine("Timing: not checked, because the input has no times.");
            return;
        }

        output.WriteTable("", [["Timing", "shortest", "limit", "margin", "verdict"], .. assessment.Timing.Select(Row)]);
    }

    private string[] Row(TimingResult result) =>
    [
        "  " + result.Rule.Name,
        result.Shortest?.ToString() ?? "-",
        result.Limit.ToString(),
        result.Margin is SimTime margin ? (margin >= SimTime.Zero ? "+" : "") + margin : "-",
        result.Verdict switch
        {
            Verdict.Pass => terminal.Green("pass"),
            Verdict.Fail when assessment.Findings.All(finding => finding.Definition != result.Rule) => "fail (ignored)",
            Verdict.Fail => terminal.For(result.Rule.Severity, "fail"),
            Verdict.Unproven => terminal.For(Severity.Note, "unproven"),
            _ => terminal.Dim("not seen"),
        },
    ];

    private void WriteVerdict(bool passes) =>
        output.WriteLine($"{(passes ? terminal.Green("PASS") : terminal.Red("FAIL"))}: {Counts(assessment)}");

    private void WriteState()
    {
        DisplayState display = chip.Display;
        string grids = display.Grids(chip.Part) is int count ? $"{count} grids" : "mode unknown";
        output.WriteLine($"RAM: {string.Join(' ', display.Bytes(chip.Part).Select(value => value?.ToString("X2") ?? "--"))}  ({grids})");
    }
}
