namespace Htm16xx.Sim.Rules;

/// <summary>Counts each rule and keeps its first few places, so that memory stays flat however bad the firmware.</summary>
internal sealed class FindingLog
{
    public const int PlacesKept = 5;

    private long[] counts = new long[RuleBook.Count];
    private Occurrence[] places = new Occurrence[RuleBook.Count * PlacesKept];

    public long CountOf(RuleId rule) => counts[(int)rule];

    public void Add(RuleId rule, Place place, long value = 0, string? text = null)
    {
        long index = counts[(int)rule]++;
        if (index < PlacesKept)
            Keep(rule, index, new Occurrence(place, value, text));
    }

    /// <summary>Stores a place without counting it, for the timing rules, which count for themselves.</summary>
    public void Keep(RuleId rule, long index, Occurrence occurrence) => places[((int)rule * PlacesKept) + index] = occurrence;

    public Occurrence[] First(RuleId rule, long count) => places.AsSpan((int)rule * PlacesKept, (int)Math.Min(count, PlacesKept)).ToArray();

    public FindingLog Clone() => new() { counts = [.. counts], places = [.. places] };
}
