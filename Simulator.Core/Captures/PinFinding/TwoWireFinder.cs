using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Protocols.TwoWire;

namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>Finds the CLK and DIO of two-wire chips: by the user's options, else by what they do, else by names.</summary>
internal sealed class TwoWireFinder
{
    // A line with fewer edges than this has not yet shown whether it is a chip's.
    private const int QuietEdges = 512;

    private readonly CaptureFile file;
    private readonly IReadOnlyList<Channel> channels;
    private readonly CaptureOptions options;
    private readonly ChannelLookup lookup;
    private readonly PinNames names = new(hasTouch: false);
    private readonly Channel? givenClk;
    private readonly Channel? givenDio;
    private readonly (Channel Clk, Channel Dio)? named;
    private readonly Dictionary<(Channel Clk, Channel Dio), TwoWireFit> fits = [];
    private readonly List<string> notes = [];
    private Shortlist shortlist;
    private int linesThatMove;

    public TwoWireFinder(CaptureFile file, IReadOnlyList<Channel> channels, CaptureOptions options)
    {
        this.file = file;
        this.channels = channels;
        this.options = options;
        lookup = new ChannelLookup(file.Name, channels);
        if ((options.Stb ?? options.Dout ?? options.Bin2 ?? options.Bin3) is not null)
            throw InputException.In(file.Name, $"a two-wire part has only CLK and DIO. Give no pin but {Setting.Clk} and {Setting.Dio}.");
        Channel?[] given = lookup.Resolve(options);
        givenClk = given[(int)Role.Clk];
        givenDio = given[(int)Role.Dio];
        if ((givenClk ?? Named(Role.Clk)) is Channel clk && (givenDio ?? Named(Role.Dio)) is Channel dio && clk != dio)
            named = (clk, dio);
        bool isSettled = named is not null && options.Protocol?.TwoWire is not null
            && ((givenClk is not null && givenDio is not null) || (file.IsLive && channels.Count == 2));
        if (!isSettled && channels.Count >= 2)
            Observe();
    }

    public IReadOnlyList<string> Notes => notes;

    /// <summary>How many pairs of lines have been tried: the measure of its work.</summary>
    public long Trials { get; private set; }

    /// <summary>The chips whose traffic leaves no doubt that they are of this family; perhaps none.</summary>
    public List<BusSignals> Evident()
    {
        List<TwoWireFit> chosen = [];
        foreach (TwoWireFit fit in fits.Values.Where(fit => fit.Tally.IsConvincing)
            .OrderByDescending(fit => fit.Tally.Usual - fit.Tally.Bad).ThenByDescending(fit => fit.ShowsAck).ThenByDescending(NameRank))
        {
            if (chosen.TrueForAll(better => IsAnotherChip(fit, better)))
                chosen.Add(fit);
        }

        if (named is var (clk, dio) && chosen.Exists(fit => fit.Clk == dio && fit.Dio == clk))
            notes.Add($"{clk.Name} and {dio.Name} behave as if their names were swapped, and were taken by what they do.");
        if (givenClk is null)
            notes.AddRange(shortlist.Notes);
        List<BusSignals> chips = chosen.ConvertAll(SignalsOf);
        chips.Sort(BusSignals.ByChannel);
        return chips;
    }

    /// <summary>With no part named: the chips that are evident, or commands on the only lines that move.</summary>
    public List<BusSignals> Unprompted()
    {
        List<BusSignals> evident = Evident();
        return evident.Count == 0 && linesThatMove == 2 && Plausible() is BusSignals only ? [only] : evident;
    }

    /// <summary>The chips, given that there is one. Faulty firmware must be checked too, where nothing else could be meant.</summary>
    public List<BusSignals> Likeliest()
    {
        if (Evident() is [_, ..] evident)
            return evident;
        if (givenClk is null && givenDio is null && Named(Role.Stb) is Channel stb && names.Match(stb, Role.Stb) >= NameMatch.DatasheetWord)
        {
            throw InputException.In(file.Name, $"the part has a two-wire bus, and the capture has {stb.Name} and no two-wire commands. "
                + $"Check {Setting.Chip}, or pass {Setting.Clk} and {Setting.Dio}.");
        }

        if (named is var (clk, dio))
            return [SignalsOf(clk, dio)];
        if (Plausible() is BusSignals only)
            return [only];
        if (linesThatMove == 2 && fits.Values.MaxBy(fit => fit.Tally.Frames) is TwoWireFit framed)
            return [SignalsOf(framed)];
        string why = channels.Count < 2
            ? "the capture has fewer than the two channels that CLK and DIO need."
            : "no two channels behave like this chip's CLK and DIO.";
        if (linesThatMove == 2)
            why += " Firmware that changes DIO while CLK is high looks like this too.";
        if (fits.Values.MaxBy(fit => fit.Tally.Frames - fit.Tally.Broken) is { Tally.Frames: > 1 } other)
            why += $" With {lookup.Options(null, other.Clk, other.Dio)} there are frames, but not its commands: that may be an I2C bus.";
        why += shortlist.Caveat(channels.Count);
        throw InputException.In(file.Name, $"{why} Check that the capture holds bus traffic, or pass {Setting.Clk} and {Setting.Dio}, "
            + $"each with a name or a number from: {lookup.Listing}.");
    }

    // The one pair of lines that carries commands, however few.
    private BusSignals? Plausible() =>
        fits.Values.Where(fit => fit.Tally.IsPlausible).ToList() is [TwoWireFit only] ? SignalsOf(only) : null;

    // Chips may share either line, but only as the same pin.
    private static bool IsAnotherChip(TwoWireFit fit, TwoWireFit better) =>
        fit.Clk != better.Dio && fit.Dio != better.Clk && !fit.IsAlike(better);

    private bool MayBeChance(TwoWireFit fit) => givenClk is null && givenDio is null
        && shortlist.MayBeChance(fit.Tally.Usual, isSpotless: fit.Tally.Bad == 0 && fit.Tally.Tidy == fit.Tally.Frames);

    private int NameRank(TwoWireFit fit) => (int)names.Match(fit.Clk, Role.Clk) + (int)names.Match(fit.Dio, Role.Dio);

    private Channel? Named(Role role)
    {
        List<Channel> candidates = [.. channels.Where(channel => names.Match(channel, role) > NameMatch.None)];
        if (candidates.Count > 1)
            candidates = candidates.FindAll(channel => names.Match(channel, role) >= NameMatch.DatasheetWord);
        return candidates is [Channel only] ? only : null;
    }

    private BusSignals SignalsOf(TwoWireFit fit) => SignalsOf(fit.Clk, fit.Dio) with { Protocol = fit.Tally.Protocol };

    // SCL and SDA are every I2C bus's names. DIO and DIN are this family's.
    private BusSignals SignalsOf(Channel clk, Channel dio) => new(null, clk, dio)
    {
        FoundByBehaviour = named != (clk, dio),
        IsVouchedFor = givenClk is not null || givenDio is not null || names.Match(dio, Role.Dio) >= NameMatch.DatasheetWord,
        IsAlone = channels.Count == 2,
    };

    // Reads until a bus shows itself, and in a file for as long as a quiet line may yet turn out to be another chip's.
    private void Observe()
    {
        int most = named is null ? LineReader.MostLinesOf(channels.Count) : CaptureReader.MaxSelected;
        Channel[] watched = [.. channels.OrderByDescending(Promise).Take(most)];
        if (watched.Count(channel => !channel.IsAnalog) >= 2)
            watched = Array.FindAll(watched, channel => !channel.IsAnalog || channel == givenClk || channel == givenDio);
        using var reader = new LineReader(file, watched, options.Cancellation);
        HashSet<Line> open = [.. reader.Lines];
        try
        {
            while (!reader.HasEnded && open.Count > 0)
            {
                reader.ReadMore();
                if (reader.IsFull || reader.HasEnded || reader.WantsEarlyLooks)
                    Look(reader, open);
            }
        }
        catch (InputException) when (named is not null || fits.Count > 0)
        {
            // The damage is reported when it is played, after what comes before it.
        }

        linesThatMove = reader.Lines.Count(line => line.EdgeCount > 0);
    }

    private int Promise(Channel channel)
    {
        if (channel == givenClk || channel == givenDio)
            return int.MaxValue;
        return PinNames.IsVectorBit(channel) ? -1 : (int)names.Match(channel, Role.Clk) + (int)names.Match(channel, Role.Dio);
    }

    // With or without ACK clocks, and with or without the clock of a STOP.
    private static bool IsWholeBytes(int clocks) =>
        clocks % TwoWireFormat.BitsPerByte <= 1 || clocks % (TwoWireFormat.BitsPerByte + 1) <= 1;

    private void Look(LineReader reader, HashSet<Line> open)
    {
        const int LeastClockEdges = 2 * TwoWireFormat.BitsPerByte;
        shortlist = new Shortlist(reader.Lines);
        IEnumerable<Line> For(Channel? given) => reader.Lines.Where(line => line.Channel == (given ?? line.Channel));
        List<Line> data = shortlist.WithoutCopies(For(givenDio));
        foreach (Line clk in shortlist.Clocks(For(givenClk).Where(line => line.Edges.Length >= LeastClockEdges), IsWholeBytes))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            Trials += data.Count;
            foreach (Line dio in data.Where(line => line != clk))
            {
                bool isKnown = fits.GetValueOrDefault((clk.Channel, dio.Channel)) is { Tally.IsConvincing: true };
                if (!isKnown && !dio.Edges.IsEmpty && (open.Contains(clk) || open.Contains(dio))
                    && TwoWireFit.Of(clk, dio, reader.Horizon) is TwoWireFit fit && !MayBeChance(fit))
                    fits[(clk.Channel, dio.Channel)] = fit;
            }
        }

        bool hasAnswer = fits.Values.Any(fit => fit.Tally.IsConvincing || (fit.Tally.IsPlausible && fit.Tally.Frames > 16))
            || (named is not null && reader.IsFull);
        if (hasAnswer)
            open.RemoveWhere(line => file.IsLive || line.EdgeCount >= QuietEdges);
        if (reader.IsFull)
            reader.Forget();
    }
}
