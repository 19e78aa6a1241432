using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Checking;

/// <summary>What a run must meet to pass. By default, that is to have no error.</summary>
internal sealed record Standard
{
    /// <summary>Warnings fail too.</summary>
    public bool IsStrict { get; init; }

    /// <summary>Rules whose findings are left out.</summary>
    public IReadOnlyList<Rule> Ignored { get; init; } = [];

    public bool IsMetBy(Assessment assessment) =>
        assessment.Findings.All(finding => finding.Severity < (IsStrict ? Severity.Warning : Severity.Error));
}
