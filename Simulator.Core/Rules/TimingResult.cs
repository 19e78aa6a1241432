using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim;

/// <summary>How close the traffic came to one timing limit.</summary>
public sealed class TimingResult
{
    internal TimingResult(Rule rule, SimTime limit, TimingVerdict verdict)
    {
        Definition = rule;
        Limit = limit;
        Verdict = verdict;
    }

    /// <summary>The rule's name, such as <c>read-wait</c>.</summary>
    public string Rule => Definition.Name;

    /// <summary>The shortest interval that the datasheet allows.</summary>
    public SimTime Limit { get; }

    /// <summary>The shortest interval measured; null when there was none.</summary>
    public SimTime? Shortest { get; internal init; }

    /// <summary>Whether the limit was kept.</summary>
    public TimingVerdict Verdict { get; }

    internal Rule Definition { get; }

    internal Place ShortestAt { get; init; }

    internal long Failures { get; init; }

    internal SimTime? Margin => Shortest - Limit;

    internal string VerdictWord => Verdict switch
    {
        TimingVerdict.Pass => "pass",
        TimingVerdict.Unproven => "unproven",
        TimingVerdict.Fail => "fail",
        TimingVerdict.NotSeen => "not-seen",
        _ => "not-checked",
    };
}
