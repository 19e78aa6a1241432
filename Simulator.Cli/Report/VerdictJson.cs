using System.Text.Json;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Cli.Report;

/// <summary>The page's summary, findings and margins. Times are in nanoseconds.</summary>
internal sealed class VerdictJson(Utf8JsonWriter json, SourceSummary source, ChipResult verdict)
{
    private readonly ChipModel chip = verdict.Model;

    public void Write(Recording recording)
    {
        json.WriteString("name", Ink.Safe(source.Name));
        json.WriteString("source", Ink.Safe(source.Describe(verdict.Signals)));
        json.WriteString("strobe", Ink.Safe(verdict.Stb ?? verdict.Signals?.Dio?.Name ?? ""));
        json.WriteBoolean("passes", verdict.Passed);
        json.WriteString("counts", CheckText.Counts(verdict.Findings));
        json.WriteNumber("transactionCount", chip.Port.Transactions);
        json.WriteNumber("touchReadCount", chip.TouchPort.Reads);
        json.WriteBoolean("hasTiming", chip.Sampling.HasTimes);
        json.Time("start", chip.Start);
        json.Time("end", recording.InputEnd);
        json.Time("length", chip.Sampling.HasTiming ? recording.InputEnd - chip.Start : null);
        json.Time("windowFrom", recording.Window?.From);
        json.Time("windowTo", recording.Window?.To);
        json.Strings("notes", Notes().Select(Ink.Safe));
        json.Strings("leftOut", LeftOut(recording));
        json.Objects("findings", verdict.Findings.Where(finding => finding.Cause is null), WriteFinding);
        json.Objects("timing", verdict.Timing, WriteTiming);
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
        foreach (string note in verdict.Notes.Select(Flags.Spell))
            yield return note;
        if (chip.Sampling.HasStamps)
            yield return "The input has times only for whole transactions: timing is not checked, and the edges within them are made up.";
        else if (!chip.Sampling.HasTiming)
            yield return "The input has no times: timing is not checked, and the times of the waveforms are made up.";
        if (verdict.Standard.Ignored.Count > 0)
            yield return $"Ignored on request: {string.Join(", ", verdict.Standard.Ignored.Select(rule => rule.Name))}.";
        if (verdict.Coverage.Describe() is string gaps)
            yield return gaps;
        if (verdict.Standard.RequiresProof && verdict.Coverage.Unsettled.Count > 0)
            yield return "Unproven timing fails this run because of --require-proof.";
        else if (!verdict.Passed && verdict.Findings.All(finding => finding.Severity != Severity.Error))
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
        json.Strings("explains", verdict.Findings.Where(other => other.Cause == finding).Select(other => other.Rule));

        // The worst leads, since the message quotes it.
        IEnumerable<FindingPlace> places = finding.Worst is FindingPlace worst
            ? finding.Places.Where(each => each.Place != worst.Place).Prepend(worst)
            : finding.Places;
        json.Objects("places", places, each =>
        {
            WritePlace(each.Place, finding.Limit is null ? null : new SimTime(each.Value));
            json.WriteString("text", Ink.Safe(Flags.Spell(each.Message)));
        });
    }

    private void WriteTiming(TimingResult result)
    {
        json.WriteString("rule", result.Definition.Name);
        json.WriteString("what", Flags.Spell(result.Definition.What));
        json.WriteString("severity", result.Definition.Severity.Word());
        json.WriteString("verdict", result.VerdictWord);
        json.WriteBoolean("isIgnored", verdict.Standard.Ignored.Contains(result.Definition));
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
