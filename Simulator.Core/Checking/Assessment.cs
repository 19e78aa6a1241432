using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Checking;

/// <summary>The findings and timing margins of a run, as if it ended now. Taking one leaves the chip as it was.</summary>
/// <param name="Findings">Errors first, then by time; of one level, causes come before what they explain.</param>
/// <param name="Timing">Every timing rule that concerns the part.</param>
internal sealed record Assessment(IReadOnlyList<Finding> Findings, IReadOnlyList<TimingResult> Timing)
{
    /// <param name="chip">The chip.</param>
    /// <param name="ignored">Rules whose findings are left out, and so explain nothing. Their margins stay, being measurements.</param>
    public static Assessment Of(ChipModel chip, IReadOnlyCollection<Rule>? ignored = null)
    {
        FindingLog log = chip.Log.Clone();
        log.Cause = null;
        chip.Port.AddClosingFindings(log);
        chip.Watch.AddClosingFindings(log);
        chip.TouchPort.Words.AddClosingFindings(log);

        var timing = new List<TimingResult>();
        foreach (TimingTrack track in chip.Port.Tracks.Append(chip.TouchPort.Width))
        {
            if (RuleBook.Get(track.Rule).Limit(chip.Part) is SimTime limit)
                timing.Add(track.Result(limit, chip.Sampling.HasTiming));
        }

        if (chip.Sampling.BitsWereReversed)
            CaptureChecks.AddReversedLog(log, new Place(chip.Start, Transaction: 1));
        CaptureChecks.CheckSampling(log, timing, chip.CoarsestRateHz);
        IEnumerable<Finding> timed = timing.Where(result => result.Failures > 0).Select(result => new Finding(
            result.Definition,
            chip.Part,
            result.Failures,
            log.First(result.Definition.Id, result.Failures),
            new Occurrence(result.ShortestAt, result.Shortest!.Value.Picoseconds)));
        IEnumerable<Finding> logged = RuleBook.All.Where(rule => log.CountOf(rule.Id) > 0)
            .Select(rule => new Finding(rule, chip.Part, log.CountOf(rule.Id), log.PlacesOf(rule.Id)));
        Finding[] findings = [.. timed.Concat(logged).Where(finding => ignored?.Contains(finding.Definition) != true)];
        Causes.Fold(findings, log);
        return new Assessment(
            [.. findings.OrderByDescending(each => each.Severity).ThenBy(each => each.Cause is not null).ThenBy(each => each.First)],
            timing);
    }
}
