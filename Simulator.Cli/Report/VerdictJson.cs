using System.Text.Json;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Cli.Report;

internal sealed record ReportVerdict(Assessment Assessment, bool Passes, IReadOnlyList<Rule> Ignored);

/// <summary>The page's summary, findings and margins. Times are in nanoseconds.</summary>
internal sealed class VerdictJson(Utf8JsonWriter json, Playback playback, ReportVerdict verdict)
{
    private readonly ChipModel chip = playback.Chip;

    public void Write(Recording recording)
    {
        json.WriteString("name", Ink.Safe(playback.Name));
        json.WriteString("source", Ink.Safe(playback.Source));
        json.WriteBoolean("passes", verdict.Passes);
        json.WriteString("counts", CheckText.Counts(verdict.Assessment));
        json.WriteNumber("transactionCount", chip.Port.Transactions);
        json.WriteNumber("touchReadCount", chip.TouchPort.Reads);
        json.WriteBoolean("hasTiming", chip.Sampling.HasTiming);
        json.Time("start", chip.Start);
        json.Time("end", recording.InputEnd);
        json.Time("windowFrom", recording.Window?.From);
        json.Time("windowTo", recording.Window?.To);
        json.Strings("notes", Notes().Select(Ink.Safe));
        json.Strings("leftOut", LeftOut(recording));
        json.Objects("findings", verdict.Assessment.Findings, WriteFinding);
        json.Objects("timing", verdict.Assessment.Timing, WriteTiming);
    }

    private static IEnumerable<string> LeftOut(Recording recording)
    {
        EdgeDetail detail = recording.Detail;
        long kept = detail.Stretches.Sum(stretch => (long)stretch.Edges.Count);
        if (kept < detail.Edges)
        {
            yield return $"To stay small, this page keeps {kept:N0} of {detail.Edges:N0} bus edges: the start, the end, "
                + $"{(recording.Window is null ? "" : "the chosen window, ")}and around each listed place and margin. "
                + "Elsewhere RAM changes once per transaction. The options --from and --to keep another stretch.";
        }

        if (detail.WindowCutAt is SimTime cut)
            yield return $"The chosen window has too many edges: they are kept up to {cut}.";
        if (recording.Transactions.CutAt is SimTime end)
            yield return $"From {end} on, transactions are listed only where edges are kept. 'htm16xx decode' lists them all.";
        if (recording.Displays.Stride > 1)
            yield return $"Where edges are not kept, panel, RAM and outputs show only one display update in {recording.Displays.Stride}.";
    }

    private IEnumerable<string> Notes()
    {
        foreach (string note in playback.Notes)
            yield return note;
        if (!chip.Sampling.HasTiming)
            yield return "The input has no times: timing is not checked, and the times of the waveforms are made up.";
        if (verdict.Ignored.Count > 0)
            yield return $"Ignored on request: {string.Join(", ", verdict.Ignored.Select(rule => rule.Name))}.";
        if (!verdict.Passes && verdict.Assessment.CountOf(Severity.Error) == 0)
            yield return "Warnings fail this run because of --strict.";
    }

    private void WriteFinding(Finding finding)
    {
        json.WriteString("rule", finding.Rule);
        json.WriteString("severity", finding.Severity.Word());
        json.WriteNumber("count", finding.Count);
        json.WriteString("message", Ink.Safe(Flags.Spell(finding.Message)));
        json.WriteString("why", Flags.Spell(finding.Definition.Why));
        json.WriteString("fix", Flags.Spell(finding.Fix));
        json.Time("limit", finding.Limit);

        // The worst leads, since the message quotes it.
        IEnumerable<Occurrence> places = finding.Worst is Occurrence worst
            ? finding.Places.Where(each => each.Place != worst.Place).Prepend(worst)
            : finding.Places;
        json.Objects("places", places, each =>
        {
            WritePlace(each.Place, finding.Limit is null ? null : new SimTime(each.Value));
            json.WriteString("text", Ink.Safe(each.Text ?? Flags.Spell(finding.Message)));
        });
    }

    private void WriteTiming(TimingResult result)
    {
        json.WriteString("rule", result.Rule.Name);
        json.WriteString("what", Flags.Spell(result.Rule.What));
        json.WriteString("severity", result.Rule.Severity.Word());
        json.WriteString("verdict", result.VerdictWord);
        json.WriteBoolean("isIgnored", verdict.Ignored.Contains(result.Rule));
        json.Time("limit", result.Limit);
        if (result.Shortest is not null)
            json.Object("place", () => WritePlace(result.ShortestAt, result.Shortest));
    }

    private void WritePlace(Place place, SimTime? measured)
    {
        json.Time("time", place.Time);
        json.WriteNumber("transaction", place.Transaction);
        json.WriteString("where", place.Transaction == 0 ? "" : place.InTransaction);
        json.Time("measured", measured);
    }
}
