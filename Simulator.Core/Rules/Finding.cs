using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim;

/// <summary>Every time that one rule fired, as one result.</summary>
public sealed class Finding
{
    internal Finding(Rule rule, Part part, long count, IReadOnlyList<Occurrence> first, Occurrence? worst = null)
    {
        Definition = rule;
        Count = count;
        Worst = worst;
        Places = [.. first.Select(each => each with { Text = each.Text ?? rule.Describe(part, each.Value) })];
        Limit = rule.Limit(part);
        Message = worst is Occurrence shortest
            ? $"{rule.Describe(part, shortest.Value)}{(count > 1 ? " at worst" : "")}; the limit is {Limit}"
            : Places[0].Text!;
    }

    /// <summary>The rule's name, such as <c>read-wait</c>. Names never change.</summary>
    public string Rule => Definition.Name;

    /// <summary>How much it matters.</summary>
    public Severity Severity => Definition.Severity;

    /// <summary>How many times the rule fired.</summary>
    public long Count { get; }

    /// <summary>When it first fired.</summary>
    public SimTime First => Places[0].Place.Time;

    /// <summary>What happened; for a timing rule, the worst measurement against its limit.</summary>
    public string Message { get; }

    /// <summary>What to change.</summary>
    public string Fix => Definition.Fix;

    internal Rule Definition { get; }

    /// <summary>The first few, each with its text.</summary>
    internal IReadOnlyList<Occurrence> Places { get; }

    /// <summary>The shortest interval of a timing rule.</summary>
    internal Occurrence? Worst { get; }

    internal SimTime? Limit { get; }

    /// <summary>Severity, rule, message and first place, on one line.</summary>
    public override string ToString() => $"{Severity.Word()} {Rule}: {Message} (first at {Places[0].Place})";
}
