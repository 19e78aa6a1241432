using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Checking.Guessing;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Checking;

/// <summary>One chip of a run, with what surrounds it.</summary>
/// <param name="plan">What it is.</param>
/// <param name="running">A model that is being driven already; null for a fresh one.</param>
internal sealed class ChipUnderTest(ChipPlan plan, ChipModel? running = null)
{
    public ChipModel Model { get; } = running ?? ModelOf(plan, plan.Part);

    /// <summary>When no part was named: the chip again, as each other kind of part that it may be. They take the same edges.</summary>
    public IReadOnlyList<ChipModel> AsOtherParts { get; } =
        [.. (plan.Guess?.Alikes ?? []).Skip(1).Select(alike => ModelOf(plan, alike[0]))];

    /// <summary>Whether the run has other chips too, so that a note must say which is meant.</summary>
    public bool IsOfSeveral { get; init; }

    public bool PartIsGuess => plan.Guess is not null;

    /// <summary>False if the parts that it may be differ in which keys its key bytes mean.</summary>
    public bool KeysAreKnown { get; } = plan.Guess?.KeysAgree ?? true;

    /// <summary>Null when none was named.</summary>
    public Board? NamedBoard => plan.Board;

    /// <inheritdoc cref="ChipPlan" path="/param[@name='Signals']"/>
    public BusSignals? Signals => plan.Signals;

    /// <summary>What was assumed about its part and its board.</summary>
    public IEnumerable<string> Notes => [.. GuessNotes(), .. plan.Part.Notes, .. plan.Board?.Notes ?? []];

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

    /// <summary>The findings so far. With a guessed part, those that hold on every part that it may be.</summary>
    public Assessment Assess(IReadOnlyCollection<Rule> ignored) =>
        plan.Guess is null ? Assessment.Of(Model, ignored) : Verdict(plan.Guess, ignored).Assessment;

    private static ChipModel ModelOf(ChipPlan plan, Part part) => new(part, plan.Board?.Around(plan.Setup) ?? plan.Setup);

    private CommonVerdict Verdict(PartGuess guess, IReadOnlyCollection<Rule> ignored) =>
        new(guess, [.. AsOtherParts.Prepend(Model).Select(model => Assessment.Of(model, ignored))]);

    private IEnumerable<string> GuessNotes()
    {
        if (plan.Guess is not { } guess)
            yield break;
        string subject = IsOfSeveral ? $"STB={Signals?.Stb?.Name}: " : "";
        yield return subject + guess.Note;
        if (Verdict(guess, []).Note is string open)
            yield return subject + open;
        if (AsOtherParts.Any(other => other.Display.On != Model.Display.On))
            yield return subject + "The parts differ in whether the display ends up on.";
    }
}
