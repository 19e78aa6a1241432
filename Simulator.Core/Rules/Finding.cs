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
        Severity = first[0].Level ?? rule.Severity;
        Fix = first[0].Fix ?? (part.IsTwoWire ? TwoWireRules.FixFor(rule.Id) : null) ?? rule.Fix;
        Places = [.. first.Select(each => new FindingPlace(each, each.Text ?? rule.Describe(part, each.Value)))];
        Limit = rule.Limit(part);
        Message = worst is Occurrence shortest
            ? $"{rule.Describe(part, shortest.Value)}{(count > 1 ? " at worst" : "")}; the limit is {Limit}"
            : Places[0].Message;
        Worst = worst is Occurrence place ? new FindingPlace(place, Message) : null;
    }

    /// <summary>The rule's name, such as <c>read-wait</c>. Names never change.</summary>
    public string Rule => Definition.Name;

    /// <summary>How much it matters at worst. That is below the rule's own level where the traffic shows that little came of it.</summary>
    public Severity Severity { get; }

    /// <summary>The rule of another finding that explains this one, and is the one to mend; else null.</summary>
    public string? PartOf => Cause?.Rule;

    /// <summary>How many times the rule fired.</summary>
    public long Count { get; }

    /// <summary>When it first fired at that level.</summary>
    public SimTime First => Places[0].Place.Time;

    /// <summary>What happened; for a timing rule, the worst measurement against its limit.</summary>
    public string Message { get; }

    /// <summary>What to change.</summary>
    public string Fix { get; }

    /// <summary>The first few places at which it fired; at least one.</summary>
    public IReadOnlyList<FindingPlace> Places { get; }

    internal Rule Definition { get; }

    internal Finding? Cause { get; set; }

    /// <summary>Whether it adds to a count of findings. One that another explains does only if it is the graver.</summary>
    internal bool IsCounted => Cause is null || Severity > Cause.Severity;

    /// <summary>The shortest interval of a timing rule.</summary>
    internal FindingPlace? Worst { get; }

    internal SimTime? Limit { get; }

    /// <summary>Severity, rule, message and first place, on one line.</summary>
    public override string ToString() => $"{Severity.Word()} {Rule}: {Message} (first at {Places[0].Where})";
}
