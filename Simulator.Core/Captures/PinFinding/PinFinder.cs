using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>The pins, and what the user should know about how they were picked.</summary>
/// <param name="Signals">The pins of the likeliest chip.</param>
/// <param name="Notes">For the user.</param>
/// <param name="Seen">What the channels did, if the choice needed a search among them all.</param>
internal sealed record PinChoice(BusSignals Signals, IReadOnlyList<string> Notes, Observation? Seen);

/// <summary>Decides which channel is which pin of one chip: by the user's options, else by names, else by what the lines do.</summary>
internal sealed class PinFinder
{
    // More channels than an analyzer has: a simulator's dump, in which the pins are likely to have names.
    public const int Crowd = 40;

    private static readonly Role[] Bus = [Role.Stb, Role.Clk, Role.Dio];

    private readonly CaptureFile file;
    private readonly IReadOnlyList<Channel> channels;
    private readonly CaptureOptions options;
    private readonly ChannelLookup lookup;
    private readonly PinNames names;
    private readonly Channel?[] given;
    private readonly Channel?[] pins;
    private readonly List<Channel>[] named;
    private readonly List<string> notes = [];
    private bool byBehaviour;
    private Observation? searched;

    private PinFinder(CaptureFile file, IReadOnlyList<Channel> channels, CaptureOptions options, Channel?[] given)
    {
        (this.file, this.channels, this.options) = (file, channels, options);
        lookup = new ChannelLookup(file.Name, channels);
        names = new PinNames(options.WantsTouch);
        this.given = given;
        pins = [.. given];
        named = new List<Channel>[given.Length];
        for (var role = Role.Stb; role <= Role.Bin3; role++)
            named[(int)role] = given[(int)role] is { } channel ? [channel] : IsWanted(role) ? Named(role) : [];
    }

    private int Watchable => LineReader.MostLinesOf(channels.Count);

    private ref Channel? Dout => ref pins[(int)Role.Dout];

    private ref Channel? Bin2 => ref pins[(int)Role.Bin2];

    private ref Channel? Bin3 => ref pins[(int)Role.Bin3];

    private bool IsBusPinGiven => Bus.Any(role => given[(int)role] is not null);

    private bool HasTouchPort => Bin2 is not null;

    /// <param name="file">The capture.</param>
    /// <param name="channels">All of its channels.</param>
    /// <param name="options">Which side pins are wanted.</param>
    /// <param name="given">The channel for each role where that is known already, else null.</param>
    public static PinChoice Find(CaptureFile file, IReadOnlyList<Channel> channels, CaptureOptions options, Channel?[] given) =>
        new PinFinder(file, channels, options, given).Find();

    private PinChoice Find()
    {
        (Bin2, Bin3) = (BestNamed(Role.Bin2), BestNamed(Role.Bin3));
        var dout = BestNamed(Role.Dout);
        if (dout is not null && Match(dout, Role.Dout) >= NameMatch.DatasheetWord)
            Dout = dout;
        var byName = Array.ConvertAll(Bus, BestNamed);
        bool hasNames = byName.All(channel => channel is not null) && byName.Distinct().Count() == Bus.Length;
        bool namesSettle = hasNames && Bus.All(role => named[(int)role].Count == 1);

        // CS, SCK and MOSI may as well be another device's, so with lines to spare only the datasheet's names are taken on trust.
        bool isTrusted = namesSettle
            && Bus.All(role => given[(int)role] is not null || Match(byName[(int)role]!, role) >= NameMatch.DatasheetWord);
        int spare = channels.Count - Bus.Length - pins.Skip(Bus.Length).Count(channel => channel is not null);
        bool lacksSidePin = (options.WantsDout && Dout is null) || (options.WantsTouch && !HasTouchPort && spare >= 2);
        if (namesSettle && (spare <= 0 || (isTrusted && !lacksSidePin)))
            byName.CopyTo(pins, 0);
        else if (!HasTouchPort || spare >= 0)
            Watch(hasNames ? byName : null, namesSettle, isTrusted);
        else if (IsBusPinGiven)
            throw NotFound(null);

        // MISO is the chip's only if MOSI is, or if it is the one channel left.
        bool goesWithBus = pins[(int)Role.Dio] is { } dio && (spare == 1 || Match(dio, Role.Dio) == NameMatch.Usual);
        if (goesWithBus && !byBehaviour && !pins.Contains(dout))
            Dout ??= dout;
        var signals = new BusSignals(pins[0], pins[1], pins[2], Dout, Bin2, Bin3)
        {
            FoundByBehaviour = byBehaviour,
            IsVouchedFor = IsBusPinGiven || HasDatasheetName(Role.Stb),
            IsAlone = channels.Count == pins.Count(channel => channel is not null),
        };
        return new PinChoice(signals, notes, searched);
    }

    private void Watch(Channel?[]? byName, bool namesSettle, bool isTrusted)
    {
        if (channels.Count == 0)
            throw InputException.In(file.Name, "there is no channel that could be a pin. Capture STB, CLK and DIO.");
        if (isTrusted)
            byName!.CopyTo(pins, 0);
        var seen = Observe(namesSettle);
        searched = isTrusted ? null : seen;
        var fits = seen.Fits.FindAll(fit => fit.Evidence > Evidence.BytesOnly);
        bool IsNamed(BusFit fit) => byName is not null && byName.SequenceEqual([fit.Stb.Channel, fit.Clk.Channel, fit.Dio.Channel]);

        BusFit? bus = null;
        if (namesSettle && (fits is not [{ IsSettled: true }, ..] || fits.Exists(fit => IsNamed(fit) && fit.Evidence == fits[0].Evidence)))
        {
            bus = fits.Find(IsNamed);
            byName!.CopyTo(pins, 0);
        }
        else if ((fits.Count > 0 ? Choose(fits) : OnlyChoiceLeft(seen.Fits)) is { } chosen)
        {
            (bus, byBehaviour) = (chosen, !isTrusted);
            (pins[0], pins[1], pins[2]) = (bus.Stb.Channel, bus.Clk.Channel, bus.Dio.Channel);
        }
        else if (byName is not null && seen.TouchPorts.TrueForAll(port => !byName.Contains(port.Clock)))
        {
            byName.CopyTo(pins, 0);
            notes.Add($"No channels behave like the bus, so they were picked by name: {lookup.Options(pins[0]!, pins[1]!, pins[2]!)}.");
        }
        else if (FirstOfSeries(seen) is { } first)
        {
            first.CopyTo(pins, 0);
        }
        else if (OnlyLinesThatMove(seen) is { } only)
        {
            (pins[0], pins[1], pins[2], byBehaviour) = (only.Stb.Channel, only.Clk.Channel, only.Dio.Channel, true);
            notes.Add($"Only three channels change, and only {Options(only)} makes whole bytes of them, so that was picked. "
                + "The bytes are not all good commands: make sure that this is the chip's bus.");
        }

        FindSidePins(seen, bus);
        if (pins.Take(Bus.Length).All(channel => channel is not null))
            return;
        if (!HasTouchPort || IsBusPinGiven)
            throw NotFound(seen);
        if (channels.Count >= 5)
            notes.Add($"Only the touch port was found. If the display bus was captured too, pass {Setting.BusPins}.");
    }

    // The likelier channels are tried alone first. Analog ones are slow to read and often mirror a logic one.
    private Observation Observe(bool namesSettle)
    {
        List<Channel> watched =
            [.. channels.Count <= CaptureReader.MaxSelected ? channels : channels.OrderByDescending(Promise).Take(Watchable)];
        var likely = watched.FindAll(channel => channels.Count > Crowd
            ? Promise(channel) >= 2
            : !channel.IsAnalog || pins.Contains(channel));
        if (!file.IsLive && likely.Count >= Bus.Length && likely.Count < watched.Count
            && new Observation(file, likely, pins, namesSettle, options) is { Fits: [{ Evidence: > Evidence.BytesOnly }, ..] } seen)
            return seen;
        return new Observation(file, watched, pins, namesSettle, options);
    }

    private int Promise(Channel channel)
    {
        if (pins.Contains(channel))
            return 3;
        return PinNames.IsVectorBit(channel) ? 0 : Enum.GetValues<Role>().Any(role => Match(channel, role) > NameMatch.None) ? 2 : 1;
    }

    private BusFit Choose(List<BusFit> fits)
    {
        var buses = BusRanking.Distinct(fits, names.Rank);

        // A strobe that is given asks for one chip. Otherwise the rest are left to ChipFinder.
        if (buses.Count > 1 && given[(int)Role.Stb] is not null)
        {
            string choices = string.Join(", or ", buses.Take(8).Select(each => Options(each[0])));
            throw InputException.In(file.Name, $"{buses.Count} sets of channels behave like the bus, as when chips share lines. "
                + $"Say which to use: pass {choices}.");
        }

        if (buses[0] is [var best, var next, ..] && names.Rank(best) == names.Rank(next))
            notes.Add($"Other channels carry the same commands. To use those, pass {Options(next)}.");
        return buses[0][0];
    }

    // Once the user has pointed at the bus, its bytes need not make sense.
    private BusFit? OnlyChoiceLeft(List<BusFit> fits) => fits.Count == 1 && IsBusPinGiven ? fits[0] : null;

    // Chips that share a broken driver all show no commands. Names such as STB1 and STB2 still say where they are.
    private Channel?[]? FirstOfSeries(Observation seen)
    {
        List<Channel> strobes = named[(int)Role.Stb].FindAll(channel => Match(channel, Role.Stb) >= NameMatch.DatasheetWord);
        Channel? stb = strobes.Find(channel => strobes.Exists(other => PinNames.AreInSeries(channel, other))
            && seen.Lines.Any(line => line.Channel == channel && line.EdgeCount > 1));
        if (stb is null || channels.Count > Crowd)
            return null;
        Channel? Beside(Role role) => BestNamed(role) ?? named[(int)role].Find(channel => PinNames.HaveOneLabel(channel, stb));
        Channel?[] bus = [stb, Beside(Role.Clk), Beside(Role.Dio)];
        return bus.OfType<Channel>().Distinct().Count() == Bus.Length ? bus : null;
    }

    // Faulty firmware must be checked rather than refused, where there is nothing else that the capture could be of.
    private BusFit? OnlyLinesThatMove(Observation seen) =>
        seen is { Fits: [{ MayBeFaulty: true } only], TouchPorts: [] } && channels.Count <= Watchable
        && seen.Lines.Count(line => line.EdgeCount > 0) == Bus.Length && only.Clk.Ringing() is null
            ? only
            : null;

    private void FindSidePins(Observation seen, BusFit? bus)
    {
        if (options.WantsDout && Dout is null && bus is not null)
        {
            var answering = Array.FindAll(seen.Lines, line => !pins.Contains(line.Channel) && SidePins.AnswersKeyReads(line, bus));
            var choices = answering.Select(line => lookup.Option(Role.Dout, line.Channel));
            if (answering.Length == 1)
                (Dout, byBehaviour) = (answering[0].Channel, true);
            else if (answering.Length > 1)
                notes.Add($"Several channels could be DOUT. Pass {string.Join(" or ", choices)}.");
        }

        var ports = seen.TouchPorts.FindAll(port => !pins.Take(Bus.Length).Any(pin => pin == port.Clock || pin == port.Data));
        if (ports.Count > 1)
        {
            var choices = ports.Take(8).Select(port => $"{lookup.Option(Role.Bin2, port.Clock)} {lookup.Option(Role.Bin3, port.Data)}");
            throw InputException.In(file.Name, $"{ports.Count} pairs behave like the touch port. Pass {string.Join(", or ", choices)}.");
        }

        if (ports is [var (clock, data)] && (Bin2, Bin3) != (clock, data))
            (Bin2, Bin3, byBehaviour) = (clock, data, true);

        // A touch port alone, under its other names, whose reads may all be broken.
        if (options.WantsTouch && !HasTouchPort && channels.Count == 2 && BestNamed(Role.Clk) is { } clk && BestNamed(Role.Dio) is { } dio)
            (Bin2, Bin3) = (clk, dio);
    }

    private InputException NotFound(Observation? seen)
    {
        string why = "no three channels behave like STB, CLK and DIO.";
        if (channels.Count < Bus.Length)
            why = $"the capture has only {channels.Count} of the three channels that STB, CLK and DIO need.";
        else if (seen is not null && seen.Lines.Count(line => line.EdgeCount > 0) is < 3 and int active)
            why = active == 0 ? "no channel ever changes." : $"only {active} of the channels ever change, and the bus needs three.";
        else if (seen is { Fits: [var framed, ..] })
            why += $" With {Options(framed)} there are whole bytes, but not this chip's commands.";
        if (seen?.Lines.Where(line => line.Ringing() is not null).MaxBy(line => line.EdgeCount) is { } ringing)
        {
            why += $" \"{ringing.Channel.Name}\" has very short pulses; if they are ringing, "
                + $"try {Setting.Deglitch.With($"{ringing.Ringing()!.Value.Picoseconds / SimTime.PerNanosecond}ns")}.";
        }

        if ((seen?.Lines.Count(line => line.EdgeCount > 0) ?? channels.Count) == Bus.Length - 1)
            why += $" If the chip has no STB, like a TM1637, name it with {Setting.Chip}: its traffic may be garbled, or an I2C bus's.";
        why += new Shortlist(seen?.Lines ?? []).Caveat(channels.Count);
        return InputException.In(file.Name, $"{why} Check that the capture holds bus traffic, "
            + $"or pass {Setting.BusPins}, each with a name or a number from: {lookup.Listing}.");
    }

    private string Options(BusFit fit) => lookup.Options(fit.Stb.Channel, fit.Clk.Channel, fit.Dio.Channel);

    private bool HasDatasheetName(Role role) => pins[(int)role] is Channel channel && Match(channel, role) >= NameMatch.DatasheetWord;

    private bool IsWanted(Role role) => role <= Role.Dio || (role == Role.Dout ? options.WantsDout : options.WantsTouch);

    private NameMatch Match(Channel channel, Role role) => names.Match(channel, role);

    private List<Channel> Named(Role role) =>
        [.. channels.Where(channel => Match(channel, role) > NameMatch.None && !given.Contains(channel))];

    /// <summary>The channel whose name fits the role better than any other's. STB1 and STB2, or STB and STB2, have no best.</summary>
    private Channel? BestNamed(Role role)
    {
        var candidates = named[(int)role];
        if (candidates.Count > 1)
            candidates = candidates.FindAll(channel => Match(channel, role) >= NameMatch.DatasheetWord);
        return candidates.Count == 1 ? candidates[0] : null;
    }
}
