using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Checking;

/// <summary>The findings and timing margins of a run, as if it ended now. Taking one leaves the chip as it was.</summary>
/// <param name="Findings">Errors first, then by time.</param>
/// <param name="Timing">Every timing rule that concerns the part.</param>
internal sealed record Assessment(IReadOnlyList<Finding> Findings, IReadOnlyList<TimingResult> Timing)
{
    public static Assessment Of(ChipModel chip)
    {
        FindingLog log = chip.Log.Clone();
        chip.Port.AddClosingFindings(log);
        chip.Watch.AddClosingFindings(log);
        chip.TouchPort.Words.AddClosingFindings(log);

        var timing = new List<TimingResult>();
        foreach (TimingTrack track in chip.Port.Tracks.Append(chip.TouchPort.Width))
        {
            if (RuleBook.Get(track.Rule).Limit(chip.Part) is SimTime limit)
                timing.Add(track.Result(limit, chip.Sampling.HasTiming));
        }

        CaptureChecks.CheckSampling(log, timing, chip.CoarsestRateHz);
        IEnumerable<Finding> timed = timing.Where(result => result.Failures > 0).Select(result => new Finding(
            result.Definition,
            chip.Part,
            result.Failures,
            log.First(result.Definition.Id, result.Failures),
            new Occurrence(result.ShortestAt, result.Shortest!.Value.Picoseconds)));
        IEnumerable<Finding> logged = RuleBook.All.Where(rule => log.CountOf(rule.Id) > 0)
            .Select(rule => new Finding(rule, chip.Part, log.CountOf(rule.Id), log.First(rule.Id, log.CountOf(rule.Id))));
        return new Assessment([.. timed.Concat(logged).OrderByDescending(finding => finding.Severity).ThenBy(finding => finding.First)],
            timing);
    }

    public int CountOf(Severity severity) => Findings.Count(finding => finding.Severity == severity);

    /// <summary>Without the findings of these rules. Their margins stay, being measurements.</summary>
    public Assessment Ignoring(IReadOnlyCollection<Rule> rules) =>
        this with { Findings = [.. Findings.Where(f => !rules.Contains(f.Definition))] };
}
