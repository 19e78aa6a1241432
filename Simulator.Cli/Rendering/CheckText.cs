using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>The result of <c>check</c>, for people.</summary>
internal sealed class CheckText(Terminal terminal, ChipResult result)
{
    private const int PlacesShown = 3;

    private readonly TextWriter output = terminal.Out;
    private readonly ChipModel chip = result.Model;

    /// <summary>Such as <c>1 error, 0 warnings, 2 notes</c>.</summary>
    public static string Counts(IEnumerable<Finding> findings) =>
        string.Join(", ", new[] { Severity.Error, Severity.Warning, Severity.Note }
            .Select(severity =>
            Annotation.Count(findings.Count(finding => finding.IsCounted && finding.Severity == severity), severity.Word())));

    public static string Verdict(Terminal terminal, bool passed, IEnumerable<Finding> findings) =>
        $"{(passed ? terminal.Green("PASS") : terminal.Red("FAIL"))}: {Counts(findings)}";

    public static void Write(Terminal terminal, CheckResult result)
    {
        TextWriter output = terminal.Out;
        output.WriteLine(result.Source.Heading([.. result.Chips.Select(chip => chip.Signals)]));
        if (result.Chips is [ChipResult only])
        {
            var text = new CheckText(terminal, only);
            text.WriteTraffic();
            output.WriteNotes(result.Notes);
            output.WriteSerial(result.Serial);
            text.WriteOutcome(verdictLead: "");
            return;
        }

        output.WriteNotes(result.Notes);
        output.WriteSerial(result.Serial);
        foreach ((int index, ChipResult chip) in result.Chips.Index())
        {
            output.WriteLine($"\n{terminal.Bold($"== Chip {index + 1}")}: {Ink.Safe(chip.Signals!.Describe())}");
            var text = new CheckText(terminal, chip);
            text.WriteTraffic();
            text.WriteOutcome(verdictLead: $"Chip {index + 1}: ");
        }

        output.WriteLine($"\n{Verdict(terminal, result.Passed, result.Findings)} on {result.Chips.Count} chips");
    }

    private static string Repeats(Finding finding) => finding.Count > 1 ? $" ({finding.Count} times)" : "";

    private void WriteTraffic()
    {
        string touch = chip.TouchPort.Reads > 0 ? $" and {Annotation.Count(chip.TouchPort.Reads, "touch read")}" : "";
        string span = chip.Sampling.HasTiming ? $" in {chip.Now - chip.Start}" : "";
        string guess = result.PartIsGuess ? " (a guess)" : "";
        output.WriteLine(Ink.Safe($"{result.PartName}{guess}: {Annotation.Count(result.Transactions, "transaction")}{touch}{span}"));
    }

    private void WriteOutcome(string verdictLead)
    {
        foreach (Finding finding in result.Findings.Where(finding => finding.Cause is null))
            WriteFinding(finding);
        output.WriteLine();
        WriteTiming();
        output.WriteLine();
        output.WriteLine(verdictLead + Verdict(terminal, result.Passed, result.Findings));
        if (result.Coverage.Describe() is string gaps)
            output.WriteLine(
                gaps + (result.Standard.RequiresProof && result.Coverage.Unsettled.Count > 0 ? " --require-proof fails that." : ""));
        output.WriteLine();
        WriteState();
        terminal.WritePanel(result.Panel);
    }

    private void WriteFinding(Finding finding)
    {
        output.WriteLine();
        output.WriteLine($"{terminal.For(finding.Severity, finding.Severity.Word())} {terminal.Bold(finding.Rule)}: "
            + $"{Ink.Safe(Flags.Spell(finding.Message))}{Repeats(finding)}");
        string? lastCode = null;
        List<FindingPlace> shown = [.. finding.Places.Take(PlacesShown)];
        foreach (FindingPlace each in shown)
        {
            string detail = finding.Count == 1 ? "" : finding.Limit is not null ? $": {new SimTime(each.Value)}"
                : each.Message == finding.Message ? "" : $": {each.Message}";
            output.WriteLine(Ink.Safe($"  at {Where(each.Place)}{detail}"));
            WriteCode(each);
        }

        if (finding.Worst is FindingPlace worst && shown.All(each => each.Value != worst.Value))
        {
            output.WriteLine($"  worst at {Where(worst.Place)}: {new SimTime(worst.Value)}");
            WriteCode(worst);
        }

        foreach (Finding symptom in result.Findings.Where(other => other.Cause == finding))
            output.WriteLine(
                Ink.Safe($"  explains {symptom.Severity.Word()} {symptom.Rule}: {Flags.Spell(symptom.Message)}{Repeats(symptom)}"));
        output.WriteLine($"  fix: {Flags.Spell(finding.Fix)}");

        // Places that follow one another are most often in one piece of code.
        void WriteCode(FindingPlace place)
        {
            if (place.Code is not null && place.Code != lastCode)
                output.WriteLine(Ink.Safe($"    in {place.Code}"));
            lastCode = place.Code;
        }
    }

    // The times of a log without any are made up, and would mislead.
    private string Where(Place place) => chip.Sampling.HasTimes || place.Transaction == 0 ? place.ToString() : place.InTransaction;

    private void WriteTiming()
    {
        if (!chip.Sampling.HasTiming)
        {
            output.WriteLine($"Timing: not checked, because the input has no {(chip.Sampling.HasStamps ? "edges" : "times")}.");
            return;
        }

        output.WriteTable("", [["Timing", "shortest", "limit", "margin", "verdict"], .. result.Timing.Select(Row)]);
    }

    private string[] Row(TimingResult timing) =>
    [
        "  " + timing.Definition.Name,
        timing.Shortest?.ToString() ?? "-",
        timing.Limit.ToString(),
        timing.Margin is SimTime margin ? (margin >= SimTime.Zero ? "+" : "") + margin : "-",
        timing.Verdict switch
        {
            TimingVerdict.Pass => terminal.Green("pass"),
            TimingVerdict.Fail when result.Findings.All(finding => finding.Definition != timing.Definition) => "fail (ignored)",
            TimingVerdict.Fail => terminal.For(timing.Definition.Severity, "fail"),
            TimingVerdict.Unproven => terminal.For(Severity.Note, "unproven"),
            _ => terminal.Dim("not seen"),
        },
    ];

    private void WriteState()
    {
        string grids = result.Grids is int count ? $"{count} grids" : "mode unknown";
        output.WriteLine($"RAM: {string.Join(' ', result.Ram.Select(value => value?.ToString("X2") ?? "--"))}  ({grids})");
    }
}
