using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Checking;

/// <summary>One chip of a run, with what surrounds it.</summary>
internal sealed class ChipUnderTest(ChipPlan plan)
{
    public ChipModel Model { get; } = new(plan.Part, plan.Setup with { KeysIsolated = plan.Board is { Isolation: not KeyIsolation.None } });

    /// <summary>Null when none was named.</summary>
    public Board? NamedBoard => plan.Board;

    /// <inheritdoc cref="ChipPlan" path="/param[@name='Signals']"/>
    public BusSignals? Signals => plan.Signals;

    /// <summary>What was assumed about its part and its board.</summary>
    public IEnumerable<string> Notes => [.. plan.Part.Notes, .. plan.Board?.Notes ?? []];

    /// <summary>The named board, or else a guess from what the chip holds now and from earlier displays.</summary>
    public Board BoardFor(params IEnumerable<Appearance> earlier) => plan.Board ?? BoardGuess.For(Model, earlier);
}
