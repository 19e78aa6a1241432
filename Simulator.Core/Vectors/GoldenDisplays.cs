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
    private readonly int displays;
    private readonly HashSet<Pauses> distinctPauses = [];
    private readonly List<Unsteadiness> unsteadyBefore;

    // The latest step, held back in case the next lines expect it.
    private DisplayEvent? heldBack;

    // The latest step, and what the steps have changed since the latest expected display.
    private Appearance latest;
    private Unsteadiness changed;

    private GoldenDisplays(double shortestCounted, int displays)
    {
        this.shortestCounted = shortestCounted;
        this.displays = displays;
        Expected = new List<GoldenDisplay>(displays);
        PausesBefore = new List<Pauses?>(displays + 1) { null };
        unsteadyBefore = new List<Unsteadiness>(displays + 1) { default };
    }

    public List<GoldenDisplay> Expected { get; }

    /// <summary>Those before each expected display, and then those after the last; null where there are none.</summary>
    public List<Pauses?> PausesBefore { get; }

    /// <summary>Every step before the last display, however short.</summary>
    public HashSet<Appearance> StepsToLast { get; } = [];

    /// <summary>What a capture may change back and forth in the stretch before each display, and in the one after the last.</summary>
    public UnsteadyStretches Unsteady => field ??= new UnsteadyStretches(unsteadyBefore);

    /// <summary>The last <c>expect finding</c> line of each rule. Findings are counted from the start, so that one decides.</summary>
    public Dictionary<Rule, FindingExpectation> Findings { get; } = [];

    /// <summary>The step on which the vector ends, if it ends in the middle of a refresh.</summary>
    public Appearance? UnfinishedEnd { get; private set; }

    /// <param name="vector">The vector.</param>
    /// <param name="shortestCounted">In settling times. A shorter step is no pause.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static GoldenDisplays Of(Vector vector, double shortestCounted, CancellationToken cancellation)
    {
        if (vector.Displays == 0)
            throw InputException.In(vector.Path, "expects no display, so a capture cannot be held against it. "
                + "Add 'expect text' lines, or make it with 'htm16xx record'.");
        var golden = new GoldenDisplays(shortestCounted, vector.Displays);
        var source = new VectorSource(vector, new RunOptions());
        using var run = new Run(source, cancellation);
        DisplayEvent? last = null;
        var tap = new TimelineTap(source.Host.Chip, step => golden.OnStep(last = step), leastSettlingTimes: 0);
        golden.latest = tap.Shown;
        source.Host.Chip.Observer = tap;
        source.OnStatement = statement =>
        {
            if (statement is DisplayExpectation line)
            {
                if (line.StartsDisplay)
                    golden.StartDisplay(tap.Shown);
                golden.Expected[^1].Add(line);
            }

            if (statement is FindingExpectation { Wanted: Rule rule } finding)
                golden.Findings[rule] = finding;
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
        if (PausesBefore[^1] is Pauses pauses && !distinctPauses.Add(pauses) && distinctPauses.TryGetValue(pauses, out Pauses? same))
            PausesBefore[^1] = same;
        NoteChange(recorded);
        AllowUnknown(recorded);
        Expected.Add(new GoldenDisplay(recorded));
        PausesBefore.Add(null);
        unsteadyBefore.Add(default);
        changed = default;
    }

    private void NoteChange(in Appearance next)
    {
        var change = Unsteadiness.Between(latest, next);
        unsteadyBefore[^1] |= changed & change;
        changed |= change;
        latest = next;
    }

    // What the recording never saw cannot be wrong.
    private void AllowUnknown(Appearance recorded) => unsteadyBefore[^1] |= new Unsteadiness(recorded.Unknown, recorded.On is null);

    // A display is reported once it is settled or over, which may be before or after its lines. Either way it is not kept as a step.
    private void OnStep(DisplayEvent step)
    {
        NoteChange(step.Appearance);
        KeepHeldBackStep();
        bool isExpected = Expected is [.., var display] && GoldenDisplay.AreAlike(display.Recorded, step.Appearance);
        heldBack = isExpected ? null : step;
        if (isExpected && step.SettlingTimes >= shortestCounted)
            PausesBefore[^1]?.AddReturn();
    }

    private void KeepHeldBackStep()
    {
        if (heldBack?.SettlingTimes >= shortestCounted)
            (PausesBefore[^1] ??= new Pauses()).Add(heldBack.Appearance);
        if (heldBack is not null && Expected.Count == displays - 1)
            StepsToLast.Add(heldBack.Appearance);
        heldBack = null;
    }
}
