using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Cli.Report;

/// <summary>Everything that happened over a few hundred consecutive edges.</summary>
internal sealed class Stretch
{
    public const int EdgeCount = 512;

    public SimTime From { get; private set; }

    public SimTime To { get; set; }

    /// <summary>From the start of the stretch before to the end of the one after. A finding in there keeps this one.</summary>
    public (SimTime From, SimTime To) Neighbourhood { get; set; }

    /// <summary>It is kept whatever the findings are.</summary>
    public bool IsWanted { get; set; }

    /// <summary>From the lowest bit: STB, CLK, DIO, DOUT and BIN0 to BIN3.</summary>
    public List<PinChange> Edges { get; } = new(EdgeCount);

    public List<BusByte> Bytes { get; } = [];

    public List<DisplayChange> Displays { get; } = [];

    /// <summary>Those that the transaction list had no room for.</summary>
    public List<Row> Rows { get; } = [];

    /// <summary>Empties it for use. Nearly all stretches are dropped again, so their room is used over and over.</summary>
    public void Start(SimTime from)
    {
        From = from;
        Edges.Clear();
        Bytes.Clear();
        Displays.Clear();
        Rows.Clear();
    }
}

/// <summary>
/// Keeps every edge at the start and end of the run, in the chosen window, and around each place that a finding or a margin names.
/// Places change as worse ones turn up, so every so often the stretches that nothing names any more are dropped.
/// </summary>
internal sealed class EdgeDetail(ChipModel chip, SimTime? from, SimTime? to, int budget)
{
    // The newest stay, because a rule may fire well after its place.
    private const int KeptUndecided = 16;

    private readonly bool hasWindow = from is not null || to is not null;
    private readonly List<Stretch> stretches = [];
    private readonly Stack<Stretch> spare = [];
    private Stretch? latest;
    private DisplayChange? display;
    private long closed;
    private int inWindow;

    public IReadOnlyList<Stretch> Stretches => stretches;

    /// <summary>Changes of level in the whole run; pins that change together count once.</summary>
    public long Edges { get; private set; }

    /// <summary>Where the window's budget ran out, if it did.</summary>
    public SimTime? WindowCutAt { get; private set; }

    public void Add(SimTime time, Wires wires)
    {
        if (latest is null || latest.Edges.Count == Stretch.EdgeCount)
            Open(time);
        latest!.Edges.Add(new PinChange(time, (wires.High >> Wires.BusShift & 7) | (wires.High >> Wires.DoutShift & 0x1F) << 3));
        Edges++;
    }

    public void Add(DisplayChange change)
    {
        display = change;
        latest?.Displays.Add(change);
    }

    public void Add(BusByte value) => Current.Bytes.Add(value);

    public void Add(Row row) => Current.Rows.Add(row);

    public void Finish()
    {
        Close(chip.Now);
        DropUnnamed();
    }

    private Stretch Current => latest ?? Open(chip.Start);

    private static bool IsAnyIn(SimTime[] times, (SimTime From, SimTime To) window)
    {
        foreach (SimTime time in times)
        {
            if (time >= window.From && time < window.To)
                return true;
        }

        return false;
    }

    private Stretch Open(SimTime time)
    {
        if (latest is not null)
            Close(time);
        if (closed % KeptUndecided == KeptUndecided - 1)
            DropUnnamed();
        Stretch next = spare.Count > 0 ? spare.Pop() : new Stretch();
        next.Start(time);
        next.Neighbourhood = (latest?.From ?? time, SimTime.Limit);
        if (display is not null)
            next.Displays.Add(display with { Time = time });
        stretches.Add(next);
        return latest = next;
    }

    private void Close(SimTime time)
    {
        Stretch last = Current;
        last.To = time;
        if (stretches is [.., var before, _])
            before.Neighbourhood = (before.Neighbourhood.From, time);
        last.IsWanted = closed++ < (hasWindow ? budget / 10 : budget);
        if (!hasWindow || last.To <= from || last.From >= to)
            return;
        if (inWindow++ < budget)
            last.IsWanted = true;
        else
            WindowCutAt ??= last.From;
    }

    private void DropUnnamed()
    {
        var assessment = Assessment.Of(chip);
        SimTime[] named =
        [
            .. assessment.Findings.SelectMany(finding => finding.Places).Select(each => each.Place.Time),
            .. assessment.Timing.Where(result => result.Shortest is not null).Select(result => result.ShortestAt.Time),
        ];
        SimTime newest = stretches[Math.Max(0, stretches.Count - KeptUndecided)].From;
        int kept = 0;
        for (int index = 0; index < stretches.Count; index++)
        {
            Stretch stretch = stretches[index];
            if (stretch.IsWanted || stretch.From >= newest || IsAnyIn(named, stretch.Neighbourhood))
                stretches[kept++] = stretch;
            else
                spare.Push(stretch);
        }

        stretches.RemoveRange(kept, stretches.Count - kept);
    }
}
