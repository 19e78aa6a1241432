namespace Htm16xx.Sim.Rules;

/// <summary>Counts each rule and keeps the first few of its gravest places, so that memory stays flat however bad the firmware.</summary>
internal sealed class FindingLog
{
    public const int PlacesKept = 5;

    private Tally[] tallies = new Tally[RuleBook.Count];
    private Occurrence[] places = new Occurrence[RuleBook.Count * PlacesKept];

    /// <summary>While set, whatever is added is put down to this rule.</summary>
    public RuleId? Cause { get; set; }

    public long CountOf(RuleId rule) => tallies[(int)rule].Count;

    public void Add(RuleId rule, Place place, long value = 0, string? text = null) => Add(rule, new Occurrence(place, value, text));

    public void Add(RuleId rule, Occurrence occurrence)
    {
        tallies[(int)rule].Count++;
        if (Cause is RuleId cause)
            Explain(rule, cause);
        Consider(rule, occurrence);
    }

    /// <summary>Takes a place without counting it, as when what was last added turns out graver than it first looked.</summary>
    public void Consider(RuleId rule, Occurrence occurrence)
    {
        ref Tally tally = ref tallies[(int)rule];
        Severity level = occurrence.Level ?? RuleBook.Get(rule).Severity;
        if (level > tally.Level)
        {
            tally.Level = level;
            tally.Kept = 0;
        }

        if (level == tally.Level && tally.Kept < PlacesKept)
            Keep(rule, tally.Kept++, occurrence);
    }

    /// <summary>Puts one more of a rule's findings down to another rule.</summary>
    public void Explain(RuleId rule, RuleId cause)
    {
        tallies[(int)rule].Explained++;
        tallies[(int)rule].ExplainedBy = cause;
    }

    /// <summary>The rule that a rule was put down to, if it was every one of so many times.</summary>
    public RuleId? CauseOf(RuleId rule, long count) => tallies[(int)rule].Explained >= count ? tallies[(int)rule].ExplainedBy : null;

    /// <summary>Stores a place without counting it, for the timing rules, which count for themselves.</summary>
    public void Keep(RuleId rule, long index, Occurrence occurrence) => places[((int)rule * PlacesKept) + index] = occurrence;

    /// <summary>The places of a timing rule that failed so many times.</summary>
    public Occurrence[] First(RuleId rule, long count) => places.AsSpan((int)rule * PlacesKept, (int)Math.Min(count, PlacesKept)).ToArray();

    public Occurrence[] PlacesOf(RuleId rule) => First(rule, tallies[(int)rule].Kept);

    public FindingLog Clone() => new() { tallies = [.. tallies], places = [.. places], Cause = Cause };

    private struct Tally
    {
        public long Count;
        public Severity Level;
        public int Kept;
        public long Explained;
        public RuleId ExplainedBy;
    }
}
