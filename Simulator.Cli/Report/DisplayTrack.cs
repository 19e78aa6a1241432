using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Cli.Report;

/// <summary>What decides the SEG and GRID pins from a time on.</summary>
internal sealed record DisplayChange(SimTime Time, DisplayState State, ScanPlan Scan);

/// <summary>The display over the whole run, as each transaction left it. When there are too many, they are thinned evenly.</summary>
internal sealed class DisplayTrack(int budget)
{
    private readonly List<DisplayChange> kept = [];
    private long latestTransaction;
    private long completed;

    public DisplayChange? Latest { get; private set; }

    /// <summary>One display in this many is kept.</summary>
    public long Stride { get; private set; } = 1;

    public IEnumerable<DisplayChange> Changes => Latest is null ? kept : kept.Append(Latest);

    public void Add(DisplayChange change, long transaction)
    {
        if (Latest is not null && (transaction != latestTransaction || change.State.ShortingKeys != Latest.State.ShortingKeys))
            Keep(Latest);
        (Latest, latestTransaction) = (change, transaction);
    }

    private void Keep(DisplayChange change)
    {
        if (completed++ % Stride != 0)
            return;
        if (kept.Count == budget)
        {
            int index = 0;
            kept.RemoveAll(_ => index++ % 2 == 1);
            Stride *= 2;
        }

        kept.Add(change);
    }
}
