using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards.Learning;

/// <summary>
/// Captures boiled down to their different displays and the different changes between them. What repeats counts once, or a value that
/// flickers between two readings would seem to prove whatever it suggests.
/// </summary>
internal sealed class Evidence
{
    // Past this many changes, one is kept only for an LED that has seldom changed: the carries into the higher digits.
    private const int UsualChanges = 512;
    private const int Seldom = 16;

    // A time that someone reads off a capture may be where a refresh began, just before the display that it made.
    private static readonly SimTime RefreshTime = SimTime.FromMilliseconds(10);

    private readonly List<LedSet> displays = [];
    private readonly List<(int Capture, SimTime Time)> firstSeen = [];
    private readonly Dictionary<LedSet, int> indexOf = [];
    private readonly List<(int From, int To)> changes = [];
    private readonly HashSet<(int, int)> knownChanges = [];
    private readonly Dictionary<Led, int> timesChanged = [];

    public Evidence(IReadOnlyList<IReadOnlyList<Sighting>> captures, IReadOnlyList<Caption> captions)
    {
        Captures = captures;
        for (int capture = 0; capture < captures.Count; capture++)
            AddCapture(capture);
        Clues = [.. captions.Select(caption => new Clue(caption, [.. DisplaysMeantBy(caption).Distinct()]))];
        EverLit = Union(displays);
    }

    public IReadOnlyList<IReadOnlyList<Sighting>> Captures { get; }

    /// <summary>None is dark. Elsewhere a display is an index into this list.</summary>
    public IReadOnlyList<LedSet> Displays => displays;

    public IReadOnlyList<(int Capture, SimTime Time)> FirstSeen => firstSeen;

    public IReadOnlyList<(int From, int To)> Changes => changes;

    public IReadOnlyList<Clue> Clues { get; }

    public LedSet EverLit { get; }

    private static LedSet Union(IEnumerable<LedSet> sets) => sets.Aggregate(default(LedSet), (all, set) => all | set);

    private void AddCapture(int capture)
    {
        LedSet inUse = Union(Captures[capture].Select(sighting => sighting.Look.Lit));
        int? before = null;
        foreach (Sighting sighting in Captures[capture])
        {
            // A digit that has not been written yet would pass for a blank one.
            if (sighting.Look.Lit.IsEmpty || !(sighting.Look.Unknown & inUse).IsEmpty)
                continue;
            int display = Add(capture, sighting);
            if (before is int from && from != display)
                AddChange(from, display);
            before = display;
        }
    }

    private int Add(int capture, Sighting sighting)
    {
        if (indexOf.TryAdd(sighting.Look.Lit, displays.Count))
        {
            displays.Add(sighting.Look.Lit);
            firstSeen.Add((capture, sighting.Time));
        }

        return indexOf[sighting.Look.Lit];
    }

    private void AddChange(int from, int to)
    {
        if (!knownChanges.Add((Math.Min(from, to), Math.Max(from, to))))
            return;
        bool isWanted = changes.Count < UsualChanges;
        if (!isWanted)
        {
            foreach (Led led in (displays[from] ^ displays[to]).Leds)
            {
                timesChanged[led] = timesChanged.GetValueOrDefault(led) + 1;
                isWanted |= timesChanged[led] <= Seldom;
            }
        }

        if (isWanted)
            changes.Add((from, to));
    }

    private IEnumerable<int> DisplaysMeantBy(Caption caption)
    {
        for (int capture = 0; capture < Captures.Count; capture++)
        {
            if (caption.Capture is int only && only != capture)
                continue;
            IEnumerable<Sighting> meant = Captures[capture];
            if (caption.Time is SimTime time)
            {
                int earlier = Math.Max(0, meant.Count(sighting => sighting.Time <= time) - 1);
                meant = meant.Skip(earlier).TakeWhile(sighting => sighting.Time <= time + RefreshTime);
            }

            foreach (Sighting sighting in meant.Where(sighting => !sighting.Look.Lit.IsEmpty))
                yield return Add(capture, sighting);
        }
    }
}
