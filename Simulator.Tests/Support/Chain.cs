using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Support;

/// <summary>Traffic for several chips on one CLK and DIO. The channels are CLK, DIO, and a strobe for each chip.</summary>
internal sealed class Chain(int chips)
{
    private readonly List<string> selections = [];

    public Trace Trace { get; } = new();

    /// <param name="selected">The chips' numbers, such as <c>13</c> for the first and third together.</param>
    /// <param name="transactions">As for <see cref="Trace.Send"/>.</param>
    public Chain Send(string selected, params string[] transactions)
    {
        Trace.Send(transactions);
        selections.AddRange(transactions.Select(_ => selected));
        return this;
    }

    public Recorded Record(string names = null)
    {
        var bus = Recorded.Of(Trace);
        IEnumerable<Probe> strobes = Enumerable.Range(1, chips).Select(chip => new Probe(
            "", true, [.. bus.Probes[0].Edges.Where((_, edge) => selections[edge / 2].Contains($"{chip}"))]));
        return (bus with { Probes = [bus.Probes[1], bus.Probes[2], .. strobes] })
            .Named(names ?? string.Join('|', Enumerable.Range(0, chips + 2).Select(n => $"D{n}")));
    }
}
