using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Firmware;

namespace Htm16xx.Sim.Checking;

/// <summary>
/// Remembers which code made each edge for as long as a finding may point at it: the first edges, the latest, and those that findings
/// pointed at before they were dropped. The chip knows nothing of this, so a capture pays nothing for it.
/// </summary>
internal sealed class CodeTrail(Target target, IReadOnlyList<ChipModel> chips, CancellationToken cancellation)
{
    private const int Stretch = 4096;

    private readonly CodeMap map = new(target, cancellation);
    private readonly List<Step> first = [];
    private readonly List<Step> latest = [];
    private Dictionary<SimTime, Origin> pointedAt = [];

    /// <summary>The firmware moved or read a pin of the bus.</summary>
    public void Add(SimTime time, in Origin origin)
    {
        if (target.Image.Functions.Count == 0)
            return;
        if (latest.Count == 2 * Stretch)
            DropOldest();
        latest.Add(new Step(time, origin));
        if (first.Count < Stretch)
            first.Add(latest[^1]);
    }

    /// <summary>Tells each place in a transaction, or at an edge, which code was at work.</summary>
    public void Locate(IEnumerable<Finding> findings)
    {
        List<(FindingPlace Place, Origin Origin)> known = [.. OriginsOf(findings)];
        foreach (((FindingPlace place, _), string? code) in known.Zip(map.Describe(known.Select(each => each.Origin))))
            place.Code = code;
    }

    private static Origin? Search(List<Step> steps, FindingPlace place, bool isUpToDate)
    {
        int after = steps.Count;
        while (after > 0 && steps[after - 1].Time > place.Time)
            after--;
        if (after == 0 || (after == steps.Count && !isUpToDate))
            return null;
        Step step = steps[after - 1];
        return step.Time == place.Time || place.Bit is not null ? step.Origin : null;
    }

    private IEnumerable<(FindingPlace Place, Origin Origin)> OriginsOf(IEnumerable<Finding> findings)
    {
        foreach (FindingPlace place in findings.SelectMany(finding => finding.Places.Append(finding.Worst)).OfType<FindingPlace>())
        {
            Origin? origin = pointedAt.TryGetValue(place.Time, out Origin kept) ? kept : Search(latest, place, isUpToDate: true);
            if ((origin ?? Search(first, place, isUpToDate: false)) is Origin found)
                yield return (place, found);
        }
    }

    private void DropOldest()
    {
        pointedAt = OriginsOf(chips.SelectMany(chip => Assessment.Of(chip).Findings))
            .DistinctBy(each => each.Place.Time)
            .ToDictionary(each => each.Place.Time, each => each.Origin);
        latest.RemoveRange(0, Stretch);
    }

    private readonly record struct Step(SimTime Time, Origin Origin);
}
