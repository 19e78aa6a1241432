using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>
/// Finds every chip in a capture. The start of the capture is searched at once. Channels that were quiet there are watched while it
/// plays, and only if one of them wakes is the rest searched too.
/// </summary>
internal sealed class ChipFinder
{
    // Changes that are searched for more chips when names have settled the first.
    private const int ShortPrefix = 1 << 15;

    // A line with fewer edges than this has not yet shown whether it is a strobe.
    private const int QuietEdges = 64;

    private readonly CaptureFile file;
    private readonly IReadOnlyList<Channel> channels;
    private readonly IReadOnlyList<CaptureOptions> perChip;
    private readonly ChannelLookup lookup;
    private readonly PinNames names;
    private readonly List<BusSignals> chips = [];
    private readonly List<string> notes = [];
    private readonly List<(BusSignals Signals, string Note)> leftOut = [];
    private Channel?[] given = [];
    private Channel[] watched = [];

    /// <param name="file">The capture.</param>
    /// <param name="channels">All of its channels.</param>
    /// <param name="perChip">One for all the chips, or one for each.</param>
    public ChipFinder(CaptureFile file, IReadOnlyList<Channel> channels, IReadOnlyList<CaptureOptions> perChip)
    {
        this.file = file;
        this.channels = channels;
        this.perChip = perChip;
        lookup = new ChannelLookup(file.Name, channels);
        names = new PinNames(perChip.Any(chip => chip.WantsTouch));
        if (ArePinsGiven)
        {
            foreach (CaptureOptions options in perChip)
                FindOnItsBus(options, () => FindAsGiven(options));
        }
        else if (perChip.DistinctBy(chip => chip.Protocol?.TwoWire is null).Count() > 1)
        {
            throw InputException.In(file.Name, $"the parts are on different buses. Give each chip's {Setting.Clk} and {Setting.Dio}.");
        }
        else
        {
            FindOnItsBus(perChip[0], FindUnaided);
        }
    }

    /// <summary>In the order that they were asked for, or else in that of their channels.</summary>
    public IReadOnlyList<BusSignals> Chips => chips;

    public IReadOnlyList<string> Notes => [.. notes.Concat(LeftOutNotes()).Distinct()];

    /// <summary>Channels on which another chip may yet be addressed.</summary>
    public IReadOnlyList<Channel> Quiet { get; private set; } = [];

    // A strobe selects one chip, and so do pins that differ from chip to chip.
    private bool ArePinsGiven => perChip.Any(chip => chip.Stb is not null || chip.Clk != perChip[0].Clk || chip.Dio != perChip[0].Dio);

    // A simulator's dump has many copies of a strobe, and the strobes of other buses.
    private bool IsCrowded => channels.Count > PinFinder.Crowd;

    private CancellationToken Cancellation => perChip[0].Cancellation;

    /// <summary>Searches the whole capture for chips on these quiet channels, and returns whether there were any.</summary>
    public bool FindLate(IReadOnlyCollection<Channel> woken)
    {
        int before = chips.Count;
        StopWatching();
        using var reader = new LineReader(file, watched, Cancellation);
        Line[] strobes = Array.FindAll(reader.Lines, line => woken.Contains(line.Channel));
        for (long searchedEdges = 0; !reader.HasEnded;)
        {
            reader.ReadMore();
            if (!reader.IsFull && !reader.HasEnded)
                continue;

            // Each stretch is searched afresh, so that fits are compared over edges that are all still remembered.
            long edges = strobes.Where(line => !IsTaken(line.Channel)).Sum(line => line.EdgeCount);
            if (edges != searchedEdges)
            {
                var search = new BusSearch(reader.Lines, given);
                search.Look(reader.Horizon, Cancellation);
                AddOthers(search.Fits, reader.Lines, stb => strobes.Contains(stb) && !IsTaken(stb.Channel));
            }

            searchedEdges = edges;
            reader.Forget();
        }

        if (chips.Count > before)
            Arrange();
        return chips.Count > before;
    }

    public void StopWatching() => Quiet = [];

    /// <summary>The settings that select one of the chips.</summary>
    public string SettingsFor(BusSignals chip) => chip is { Clk: { } clk, Dio: { } dio } ? lookup.Options(chip.Stb, clk, dio)
        : lookup.Option(Role.Bin2, chip.Bin2!);

    // With no part named, two wires are tried where three cannot be found.
    private void FindOnItsBus(CaptureOptions options, Action findThreeWire)
    {
        bool mayBeTwoWire = options is { Stb: null, Dout: null, Bin2: null, Bin3: null };
        if (options.Protocol?.TwoWire is not null || (options.Protocol is null && mayBeTwoWire && channels.Count == 2))
        {
            var finder = new TwoWireFinder(file, channels, options);
            Add(options.Protocol is null ? finder.Unprompted() : finder.Likeliest(), finder.Notes);
            if (chips.Count > 0)
                return;
        }

        try
        {
            findThreeWire();
        }
        catch (InputException) when (mayBeTwoWire && !file.IsLive && chips.TrueForAll(chip => chip.Stb is null))
        {
            var finder = new TwoWireFinder(file, channels, options);
            if ((options.Protocol is null ? finder.Unprompted() : finder.Evident()) is not [BusSignals first, ..] found)
                throw;
            if (options.Protocol is not null)
            {
                throw InputException.In(file.Name, $"the part needs STB, CLK and DIO, and {first} is a two-wire bus. "
                    + $"Try {Setting.Chip.With(first.Protocol!.TwoWire!.Typical)}.");
            }

            Add(found, finder.Notes);
        }
    }

    private void FindAsGiven(CaptureOptions options)
    {
        PinChoice choice = PinFinder.Find(file, channels, options, lookup.Resolve(options));
        Add([choice.Signals], choice.Notes);
    }

    private void Add(IEnumerable<BusSignals> found, IEnumerable<string> said)
    {
        foreach (BusSignals signals in found)
        {
            if (chips.Exists(chip => chip.Channels.SequenceEqual(signals.Channels)))
                throw InputException.In(file.Name, $"two chips are given the same pins, {signals}. Name each chip once.");
            chips.Add(signals);
        }

        notes.AddRange(said);
    }

    private void FindUnaided()
    {
        CaptureOptions options = perChip[0] with
        {
            WantsDout = perChip.Any(chip => chip.WantsDout),
            WantsTouch = perChip.Any(chip => chip.WantsTouch),
        };
        given = lookup.Resolve(options);
        PinChoice first = PinFinder.Find(file, channels, options, given);
        chips.Add(first.Signals);
        notes.AddRange(first.Notes);
        if (first.Signals.Stb is null || (first.Seen ?? ObserveBeside(first.Signals, options)) is not Observation seen)
            return;

        notes.AddRange(new Shortlist(seen.Lines).Notes);
        AddOthers(seen.Fits, seen.Lines, _ => true);
        if (chips.Count > 1)
            Arrange();
        if (seen.HasEnded)
            return;
        watched = [.. seen.Lines.Select(line => line.Channel)];
        Quiet = [.. seen.Lines.Where(line => line.EdgeCount < QuietEdges).Select(line => line.Channel).Where(channel => !IsTaken(channel))];
    }

    // Null when there is no channel to spare.
    private Observation? ObserveBeside(BusSignals named, CaptureOptions options)
    {
        bool MayBePin(Channel channel) => (!channel.IsAnalog || named.Stb!.IsAnalog)
            && (!IsCrowded || Enum.GetValues<Role>().Any(role => names.Match(channel, role) > NameMatch.None));
        Channel[] spare = [.. channels.Where(channel => !IsTaken(channel) && MayBePin(channel))];
        if (spare.Length == 0)
            return null;
        try
        {
            Channel[] lines = [named.Stb!, named.Clk!, named.Dio!, .. spare];
            return new Observation(
                file, [.. lines.Take(CaptureReader.MaxSelected)], given, hasFallback: true, options with { WantsTouch = false },
                    ShortPrefix);
        }
        catch (InputException)
        {
            // Damage on other channels does not concern the named bus, and damage on its own is reported when it is played.
            return null;
        }
    }

    private void AddOthers(List<BusFit> fits, Line[] lines, Func<Line, bool> isWanted)
    {
        var others = OtherChips.Among(fits, chips, names);
        chips.AddRange([.. others.Found.Where(fit => isWanted(fit.Stb)).Select(fit => fit.Signals)]);
        foreach (BusFit fit in others.Doubtful.Where(fit => isWanted(fit.Stb)))
        {
            if (!IsCrowded && FaultyStrobes.Namesake(fit.Stb.Channel, chips, names) is not null)
                chips.Add(fit.Signals);
            else
                LeaveOut(fit.Signals, "Other channels may carry another chip, with too little traffic to tell, and were left out");
        }

        var faulty = new FaultyStrobes(lines, chips, names);
        foreach (Line line in lines.Where(line => !IsCrowded && isWanted(line) && !IsTaken(line.Channel)))
        {
            if (faulty.ByName(line) is BusSignals named)
                chips.Add(named);
            else if (faulty.ByBehaviour(line) is BusSignals other)
                LeaveOut(other, "Other channels carry another device or a badly driven chip, and were left out");
        }
    }

    private void LeaveOut(BusSignals signals, string why)
    {
        if (!leftOut.Exists(each => each.Signals.Channels.SequenceEqual(signals.Channels)))
            leftOut.Add((signals, $"{why}. To check them, pass {SettingsFor(signals)}."));
    }

    // Worded only when asked for, since a chip may be found late.
    private IEnumerable<string> LeftOutNotes()
    {
        foreach ((BusSignals signals, string note) in leftOut)
        {
            if (!chips.Exists(chip => chip.Channels.SequenceEqual(signals.Channels)))
                yield return note;
        }

        if (ArePinsGiven || IsCrowded)
            yield break;
        foreach (Channel channel in channels.Where(channel => !IsTaken(channel) && !leftOut.Exists(each => each.Signals.Stb == channel)))
        {
            if (FaultyStrobes.Namesake(channel, chips, names) is not null)
            {
                yield return $"\"{channel.Name}\" is named like a strobe, but was not seen to select a chip of its own, and was left out. "
                    + "If it should, check that line.";
            }
        }
    }

    // Puts the chips in the order of their channels, and gives each the side pins of its own part.
    private void Arrange()
    {
        chips.Sort(BusSignals.ByChannel);
        for (int index = 0; index < chips.Count; index++)
        {
            BusSignals chip = chips[index];
            CaptureOptions options = perChip[Math.Min(index, perChip.Count - 1)];
            Channel?[] pins = lookup.Resolve(options);
            pins[(int)Role.Stb] = chip.Stb;
            pins[(int)Role.Clk] = chip.Clk;
            pins[(int)Role.Dio] = chip.Dio;
            BusSignals whole = PinFinder.Find(file, channels, options, pins).Signals;
            bool isNamed = names.Match(chip.Stb!, Role.Stb) >= NameMatch.DatasheetWord
                && names.Match(chip.Clk!, Role.Clk) > NameMatch.None && names.Match(chip.Dio!, Role.Dio) > NameMatch.None;
            chips[index] = whole with { FoundByBehaviour = whole.FoundByBehaviour || (chip.FoundByBehaviour && !isNamed) };
        }
    }

    private bool IsTaken(Channel channel) => chips.Exists(chip => chip.Channels.Contains(channel));
}
