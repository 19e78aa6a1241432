using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Checking.Guessing;

/// <summary>What holds on every part that a chip may be, and what does not.</summary>
/// <param name="guess">The parts.</param>
/// <param name="assessments">One for each of the guess's groups, the likeliest first.</param>
internal sealed class CommonVerdict(PartGuess guess, IReadOnlyList<Assessment> assessments)
{
    /// <summary>Each finding at its lowest level on any part, and none that some part is free of.</summary>
    public Assessment Assessment => assessments[0] with
    {
        Findings = Causes.Among([.. assessments[0].Findings.Select(Common).OfType<Finding>().OrderByDescending(each => each.Severity)]),
        Timing = [.. assessments[0].Timing.Select(Common).OfType<TimingResult>()],
    };

    /// <summary>What naming the part would settle.</summary>
    public string? Note
    {
        get
        {
            if (guess.Alikes is [[_]])
                return null;
            string[] open = [.. assessments.SelectMany(each => each.Findings).Select(finding => finding.Definition).Distinct()
                .OrderByDescending(Gravest).Select(Dispute).OfType<string>()];
            return open.Length == 0
                ? $"Naming the part with {Setting.Chip} would add no error or warning."
                : $"Naming the part with {Setting.Chip} would settle the rest: {string.Join("; ", open)}.";
        }
    }

    // Each part may fail for a reason of its own. Then there is none on which the firmware is right.
    private bool FailsEachItsOwnWay => assessments.All(each => each.Findings.Any(finding => finding.Severity == Severity.Error))
        && !assessments[0].Findings.Any(finding => assessments.All(each => LevelOf(finding.Definition, each) == Severity.Error));

    private static Finding? Find(Rule rule, Assessment assessment) => assessment.Findings.FirstOrDefault(each => each.Definition == rule);

    private static Severity? LevelOf(Rule rule, Assessment assessment) => Find(rule, assessment)?.Severity;

    // It is about the wiring, and so is looked for only once.
    private static bool IsOfSharedLines(Rule rule) => rule.Id == RuleId.DoubleSelect;

    private Severity? Gravest(Rule rule) => assessments.Max(each => LevelOf(rule, each));

    private Finding? Common(Finding finding)
    {
        if (IsOfSharedLines(finding.Definition) || (finding.Severity == Severity.Error && FailsEachItsOwnWay))
            return finding;
        Finding?[] each = [.. assessments.Select(assessment => Find(finding.Definition, assessment))];
        return each.Contains(null) ? null : each.MinBy(same => (same!.Severity, same.Count, same.Limit));
    }

    // Against the laxest limit. If a stricter one is not met, the rule is not settled.
    private TimingResult? Common(TimingResult timing)
    {
        TimingResult[] each = [.. assessments.SelectMany(assessment => assessment.Timing).Where(same => same.Rule == timing.Rule)];
        if (each.Length < assessments.Count)
            return null;
        TimingResult laxest = each.MinBy(same => same.Limit)!;
        return each.All(same => same.Verdict == laxest.Verdict)
            ? laxest
            : new TimingResult(laxest.Definition, laxest.Limit, TimingVerdict.Unproven)
            {
                Shortest = laxest.Shortest,
                ShortestAt = laxest.ShortestAt,
            };
    }

    private string? Dispute(Rule rule)
    {
        Severity? gravest = Gravest(rule);
        if (gravest == Severity.Note || IsOfSharedLines(rule) || assessments.All(each => LevelOf(rule, each) == gravest))
            return null;
        Part[] parts = [.. guess.Alikes.Where((_, index) => LevelOf(rule, assessments[index]) == gravest).SelectMany(alike => alike)];
        return $"{rule.Name} is {(gravest == Severity.Error ? "an error" : "a warning")} on {PartGuess.Names(parts)}";
    }
}
