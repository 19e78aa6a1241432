using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Checking;

/// <summary>One chip of a run, with what surrounds it.</summary>
internal sealed class ChipUnderTest(ChipPlan plan)
{
    public ChipModel Model { get; } = new(plan.Part, plan.Board?.Around(plan.Setup) ?? plan.Setup);

    /// <summary>Null when none was named.</summary>
    public Board? NamedBoard => plan.Board;

    /// <inheritdoc cref="ChipPlan" path="/param[@name='Signals']"/>
    public BusSignals? Signals => plan.Signals;

    /// <summary>What was assumed about its part and its board.</summary>
    public IEnumerable<string> Notes => [.. plan.Part.Notes, .. plan.Board?.Notes ?? []];

    /// <summary>Whoever observes the chip fills this, so that a board can be found from more than its last display.</summary>
    public DisplayLog Displays { get; } = new(plan.Part);

    /// <summary>Observes the chip for <see cref="Displays"/> alone, and only for as long as that is of use.</summary>
    public void LogDisplays()
    {
        if (plan.Board is not null)
            return;
        Model.Observer = new Timeline(Model, next =>
        {
            Displays.Add(next);
            if (Displays.IsFull)
                Model.Observer = null;
        });
    }

    /// <summary>The named board, or else one found from the displays so far and from what the chip holds now.</summary>
    public Board FindBoard() => plan.Board ?? BoardGuess.For(Model, Displays.Sightings);
}
