namespace Htm16xx.Sim.Rules;

internal enum Verdict
{
    Pass,

    /// <summary>The limit lies within one sample of the measurement.</summary>
    Unproven,
    Fail,

    /// <summary>The traffic never had this interval.</summary>
    NotSeen,

    /// <summary>The input has no times.</summary>
    NotChecked,
}

/// <summary>How close the traffic came to one timing limit.</summary>
internal sealed record TimingResult(Rule Rule, SimTime Limit, Verdict Verdict, SimTime? Shortest, Place ShortestAt, long Failures)
{
    public SimTime? Margin => Shortest - Limit;

    public string VerdictWord => Verdict switch
    {
        Verdict.Pass => "pass",
        Verdict.Unproven => "unproven",
        Verdict.Fail => "fail",
        Verdict.NotSeen => "not-seen",
        _ => "not-checked",
    };
}
