using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Checking;

/// <summary>What a run must meet to pass. By default, that is to have no error.</summary>
internal sealed record Standard
{
    /// <summary>Warnings fail too.</summary>
    public bool IsStrict { get; init; }

    /// <summary>A timing rule that the input cannot settle fails too.</summary>
    public bool RequiresProof { get; init; }

    /// <summary>Rules whose findings are left out.</summary>
    public IReadOnlyList<Rule> Ignored { get; init; } = [];

    /// <inheritdoc cref="ISource.Waived"/>
    public IReadOnlyList<Rule> Waived { get; init; } = [];

    public bool IsMetBy(Assessment assessment) =>
        assessment.Findings.All(finding => finding.Severity < (IsStrict ? Severity.Warning : Severity.Error))
        && !(RequiresProof && Unsettled(assessment).Any());

    /// <summary>The timing rules that the input is too coarse to settle, or has no times for.</summary>
    public IEnumerable<TimingResult> Unsettled(Assessment assessment) => assessment.Timing
        .Where(timing => timing.Verdict is TimingVerdict.Unproven or TimingVerdict.NotChecked && !Ignored.Contains(timing.Definition));
}
