using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;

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

    private GoldenDisplays(double shortestCounted) => this.shortestCounted = shortestCounted;

    public List<GoldenDisplay> Expected { get; } = [];

    /// <summary>
    /// The steps before each expected display, and then those after the last. Each has the longest that it lasted, in settling times.
    /// </summary>
    public List<Dictionary<Appearance, double>> StepsBefore { get; } = [[]];

    /// <summary>The step on which the vector ends, if it ends in the middle of a refresh.</summary>
    public Appearance? UnfinishedEnd { get; private set; }

    /// <param name="vector">The vector.</param>
    /// <param name="shortestCounted">In settling times. Shorter steps are dropped to save memory, except before the last display.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static GoldenDisplays Of(Vector vector, double shortestCounted, CancellationToken cancellation)
    {
        if (!vector.Statements.Any(statement => statement is LookExpectation))
            throw InputException.In(vector.Path, "expects no display, so a capture cannot be held against it. "
                + "Add 'expect text' lines, or make it with 'htm16xx record'.");
        var golden = new GoldenDisplays(shortestCounted);
        var source = new VectorSource(vector, new RunOptions());
        using var run = new Run(source, cancellation);
        DisplayEvent? last = null;
        var tap = new TimelineTap(source.Host.Chip, step => golden.OnStep(last = step), leastFirmness: 0);
        bool continuesDisplay = false;
        source.Host.Chip.Observer = tap;
        source.OnStatement = statement =>
        {
            if (statement is LookExpectation line)
            {
                if (!continuesDisplay)
                    golden.StartDisplay(tap.Look);
                golden.Expected[^1].Lines.Add(line);
            }

            continuesDisplay = statement is LookExpectation || (continuesDisplay && statement is Expectation);
        };
        run.Play();
        tap.Flush();
        golden.KeepHeldBackStep();
        if (last is { IsLast: true, Firmness: < 1 } && tap.IsInTransaction && tap.IsWriting)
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
        Expected.Add(new GoldenDisplay([], recorded));
        StepsBefore.Add([]);
    }

    // A display is reported once it is settled or over, which may be before or after its lines. Either way it is not kept as a step.
    private void OnStep(DisplayEvent step)
    {
        KeepHeldBackStep();
        bool isExpected = Expected is [.., var latest] && GoldenDisplay.AreAlike(latest.Recorded, step.Appearance);
        heldBack = isExpected ? null : step;
    }

    private void KeepHeldBackStep()
    {
        if (heldBack is { Appearance: var step })
            StepsBefore[^1][step] = Math.Max(heldBack.Firmness, StepsBefore[^1].GetValueOrDefault(step));
        heldBack = null;
    }
}
