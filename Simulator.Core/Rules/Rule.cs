using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Rules;

/// <summary>A rule's name, which is a public contract, the highest level that it reaches, and its explanation.</summary>
internal sealed record Rule(RuleId Id, string Name, Severity Severity)
{
    public required string What { get; init; }

    public required string Why { get; init; }

    /// <summary>The lines of a vector, after its version, that trigger the rule.</summary>
    public required string Example { get; init; }

    /// <summary>The rule needs what no vector can give, so its example is a command, to be run in the repository.</summary>
    public bool ExampleIsCommand { get; init; }

    /// <summary>The first vector version in which it counts without being named.</summary>
    public int SinceVector { get; init; } = 1;

    public required string Fix { get; init; }

    /// <summary>What happened, from the value that the check logged.</summary>
    public required Func<Part, long, string> Describe { get; init; }

    /// <summary>The shortest interval allowed, on a timing rule; null on others, and on a part that the rule does not concern.</summary>
    public Func<Part, SimTime?> Limit { get; init; } = _ => null;
}
