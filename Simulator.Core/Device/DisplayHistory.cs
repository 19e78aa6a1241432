using Htm16xx.Sim.Boards.Learning;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Device;

/// <summary>The latest changes of the display, from which an LED's on-time over a past window is summed.</summary>
internal sealed class DisplayHistory : IChipObserver
{
    public const int ChangesKept = 16_384;

    // Longer than the steps of any refresh last.
    private static readonly SimTime Lasting = SimTime.FromMilliseconds(20);

    private readonly ChipModel chip;

    // A ring once it is full; the oldest is then at count modulo its length.
    private readonly List<(SimTime Time, DisplayState Display)> changes;
    private readonly List<(SimTime Time, ScanPlan Plan)> plans;
    private long count;

    public DisplayHistory(ChipModel chip) =>
        (this.chip, changes, plans, count) = (chip, [(chip.Now, chip.Display)], [(chip.Now, chip.Scan)], 1);

    private DisplayHistory(ChipModel chip, DisplayHistory other) =>
        (this.chip, changes, plans, count) = (chip, [.. other.changes], [.. other.plans], other.count);

    public SimTime Oldest => ChangeAt(0).Time;

    public DisplayHistory CopyFor(ChipModel owner) => new(owner, this);

    public void OnDisplayChanged(SimTime time)
    {
        if (count < ChangesKept)
            changes.Add((time, chip.Display));
        else
            changes[(int)(count % ChangesKept)] = (time, chip.Display);
        count++;
        if (chip.Scan.After == plans[^1].Plan.After)
            return;
        plans.Add((time, chip.Scan));
        if (plans.Count > 2 * ChangesKept)
            plans.RemoveRange(0, ChangesKept);
    }

    public SimTime OnTime(Led led, SimTime from, SimTime to)
    {
        SimTime total = SimTime.Zero, end = to;
        for (int index = changes.Count - 1, plan = plans.Count - 1; index >= 0 && end > from; index--)
        {
            (SimTime time, DisplayState display) = ChangeAt(index);
            if (time >= end)
                continue;
            while (plans[plan].Time > time)
                plan--;
            total += ScanDrive.OnTime(chip.Part, display, plans[plan].Plan, led, SimTime.Max(time, from), end);
            end = time;
        }

        return total;
    }

    /// <summary>Gives the log each look that lasted, to find a board from.</summary>
    public void AddSettledTo(DisplayLog log)
    {
        var open = new Sighting(Oldest, Appearance.Of(chip.Part, ChangeAt(0).Display));
        for (int index = 1; index < changes.Count; index++)
        {
            (SimTime time, DisplayState display) = ChangeAt(index);
            var look = Appearance.Of(chip.Part, display);
            if (look == open.Look)
                continue;
            if (time - open.Time >= Lasting && !open.Look.Lit.IsEmpty)
                log.Add(open);
            open = new Sighting(time, look);
        }
    }

    private (SimTime Time, DisplayState Display) ChangeAt(int index) => changes[(int)((count + index) % changes.Count)];
}
