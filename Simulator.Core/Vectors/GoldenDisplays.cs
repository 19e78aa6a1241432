using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Vectors;

/// <summary>
/// What a golden vector asks of a new capture, found by playing the vector once: the displays that its lines expect, and the steps that
/// its traffic goes through between them.
/// </summary>
internal sealed class GoldenDisplays
{
    private readonly double shortestCounted;

    // The latest step, held back in case the next lines expect it.
    private DisplayEvent? heldBack;

    // The latest step, and what the steps have changed since the latest expected display.
    private Appearance latest;
    private Unsteadiness changed;

    private GoldenDisplays(double shortestCounted) => this.shortestCounted = shortestCounted;

    public List<GoldenDisplay> Expected { get; } = [];

    /// <summary>
    /// The steps before each expected display, and then those after the last. Each has the longest that it lasted, in settling times.
    /// </summary>
    public List<Dictionary<Appearance, double>> StepsBefore { get; } = [[]];

    /// <summary>Likewise for each stretch, what a capture may change back and forth in it.</summary>
    public List<Unsteadiness> UnsteadyBefore { get; } = [default];

    /// <summary>The last <c>expect finding</c> line of each rule. Findings are counted from the start, so that one decides.</summary>
    public Dictionary<Rule, FindingExpectation> Findings { get; } = [];

    /// <summary>The step on which the vector ends, if it ends in the middle of a refresh.</summary>
    public Appearance? UnfinishedEnd { get; private set; }

    /// <param name="vector">The vector.</param>
    /// <param name="shortestCounted">In settling times. Shorter steps are dropped to save memory, except before the last display.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static GoldenDisplays Of(Vector vector, double shortestCounted, CancellationToken cancellation)
    {
        if (!vector.Statements.Any(statement => statement is DisplayExpectation))
            throw InputException.In(vector.Path, "expects no display, so a capture cannot be held against it. "
                + "Add 'expect text' lines, or make it with 'htm16xx record'.");
        var golden = new GoldenDisplays(shortestCounted);
        var source = new VectorSource(vector, new RunOptions());
        using var run = new Run(source, cancellation);
        DisplayEvent? last = null;
        var tap = new TimelineTap(source.Host.Chip, step => golden.OnStep(last = step), leastSettlingTimes: 0);
        golden.latest = tap.Shown;
        bool continuesDisplay = false;
        source.Host.Chip.Observer = tap;
        source.OnStatement = statement =>
        {
            if (statement is DisplayExpectation line)
            {
                if (!continuesDisplay)
                    golden.StartDisplay(tap.Shown);
                golden.Expected[^1].Lines.Add(line);
            }

            if (statement is FindingExpectation { Wanted: Rule rule } finding)
                golden.Findings[rule] = finding;
            continuesDisplay = statement is DisplayExpectation || (continuesDisplay && statement is Expectation);
        };
        run.Play();
        tap.Flush();
        golden.KeepHeldBackStep();
        golden.AllowUnknown(golden.Expected[^1].Recorded);
        if (last is { IsLast: true, SettlingTimes: < 1 } && tap.IsInTransaction && tap.IsWriting)
            golden.UnfinishedEnd = last.Appearance;
        return golden;
    }

    private void StartDisplay(Appearance recorded)
    {
        if (heldBack is not null && GoldenDisplay.AreAlike(heldBack.Appearance, recorded))
            heldBack = null;
        KeepHeldBackStep();
        if (Expected.Count > 0)
            StepsBefore[^2] = StepsBefore[^2].Where(step => step.Value >= shortestCounted).ToDictionary();
        NoteChange(recorded);
        AllowUnknown(recorded);
        Expected.Add(new GoldenDisplay([], recorded));
        StepsBefore.Add([]);
        UnsteadyBefore.Add(default);
        changed = default;
    }

    private void NoteChange(Appearance next)
    {
        var change = Unsteadiness.Between(latest, next);
        UnsteadyBefore[^1] |= changed & change;
        changed |= change;
        latest = next;
    }

    // What the recording never saw cannot be wrong.
    private void AllowUnknown(Appearance recorded) => UnsteadyBefore[^1] |= new Unsteadiness(recorded.Unknown, recorded.On is null);

    // A display is reported once it is settled or over, which may be before or after its lines. Either way it is not kept as a step.
    private void OnStep(DisplayEvent step)
    {
        NoteChange(step.Appearance);
        KeepHeldBackStep();
        bool isExpected = Expected is [.., var display] && GoldenDisplay.AreAlike(display.Recorded, step.Appearance);
        heldBack = isExpected ? null : step;
    }

    private void KeepHeldBackStep()
    {
        if (heldBack is { Appearance: var step })
            StepsBefore[^1][step] = Math.Max(heldBack.SettlingTimes, StepsBefore[^1].GetValueOrDefault(step));
        heldBack = null;
    }
}
