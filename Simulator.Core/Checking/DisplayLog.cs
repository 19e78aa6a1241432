using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Boards.Learning;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Checking;

/// <summary>Keeps a chip's settled displays, to find its board from.</summary>
/// <param name="part">The chip.</param>
/// <param name="most">It is full with this many.</param>
internal sealed class DisplayLog(Part part, int most = BoardGuess.EnoughDisplays)
{
    // After this many, random data is given up on, so that listening costs a long run nothing.
    private const int RandomSample = 48;

    private readonly List<Sighting> sightings = [];

    public IReadOnlyList<Sighting> Sightings => sightings;

    /// <summary>More displays would add nothing, or there is no room for them.</summary>
    public bool IsFull { get; private set; }

    /// <summary>Takes any event of a timeline, and ignores keys and the steps inside a refresh.</summary>
    public void Add(TimelineEvent next)
    {
        if (next is DisplayEvent display && (display.SettlingTimes >= 1 || display.IsLast))
            Add(new Sighting(display.Time, display.Appearance));
    }

    public void Add(Sighting sighting)
    {
        if (IsFull)
            return;
        sightings.Add(sighting);
        IsFull = sightings.Count == most || (sightings.Count == RandomSample && Sheet.IsRandom(part, new Evidence([sightings], [])));
    }
}
