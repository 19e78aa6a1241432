using System.Numerics;
using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Captures.PinFinding;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures;

/// <summary>Every channel of a capture with its count of edges, and which of them look like the bus.</summary>
internal sealed class ChannelSurvey
{
    private readonly List<(Channel Channel, long Edges)> channels = [];
    private readonly List<string> notes = [];
    private readonly Action<double?, SimTime>? progress;
    private SimTime? start;
    private SimTime end;

    /// <summary>A survey with the same options for every chip.</summary>
    public ChannelSurvey(string path, CaptureOptions options)
        : this(path, [options])
    {
    }

    /// <param name="path">As for <see cref="BusCapture.Open"/>.</param>
    /// <param name="perChip">Likewise.</param>
    /// <param name="progress">Told the share of the current pass that is done, if known, and the time reached.</param>
    public ChannelSurvey(string path, IReadOnlyList<CaptureOptions> perChip, Action<double?, SimTime>? progress = null)
    {
        CaptureOptions options = perChip[0];
        this.progress = progress;
        using var file = CaptureFile.Open(path, options);
        using var first = file.Start(options.Cancellation);
        var all = first.Reader.Channels;
        foreach (CaptureOptions chip in perChip)
            new ChannelLookup(file.Name, all).Resolve(chip);
        Name = file.Name;
        long[]? everyEdge = all.Count > CaptureReader.MaxSelected ? first.Reader.CountEveryEdge() : null;
        Count(first, 0);
        if (everyEdge is not null)
            channels.AddRange(all.Zip(everyEdge).Skip(channels.Count));
        (Format, Sampling, RateIsInferred) = (first.Reader.Format, first.Reader.Sampling, first.Reader.RateIsInferred);
        for (int from = channels.Count; from < all.Count; from = channels.Count)
        {
            using var pass = file.Start(options.Cancellation);
            Count(pass, from);
        }

        if (!Sampling.HasTiming)
            notes.Add("A log has only bytes. These channels and their edges are made up from them.");

        // The file has been read whole by now, so a refusal can only be about the pins.
        try
        {
            var finder = new ChipFinder(file, all, perChip);
            Channel[] moving =
                [.. finder.Quiet.Where(quiet => channels.Exists(each => each.Channel.Index == quiet.Index && each.Edges > 0))];
            if (moving.Length > 0)
                finder.FindLate(moving);
            Chips = finder.Chips;
            notes.AddRange(finder.Notes);
            if (Chips is [BusSignals only])
                notes.AddRange(WiringCheck.For(file, all, only, options)?.Run() ?? []);
        }
        catch (InputException e)
        {
            WhyNoBus = e.Message[(Name.Length + 2)..];
        }
    }

    /// <inheritdoc cref="CaptureFile.Name"/>
    public string Name { get; }

    public string Format { get; }

    public Sampling Sampling { get; }

    public bool RateIsInferred { get; }

    /// <summary>Null for a log, whose end is made up.</summary>
    public SimTime? Duration => Sampling.HasTiming ? SimTime.Max(SimTime.Zero, end - (start ?? end)) : null;

    public IReadOnlyList<(Channel Channel, long Edges)> Channels => channels;

    /// <summary>The pins of each chip; none when there is no bus.</summary>
    public IReadOnlyList<BusSignals> Chips { get; } = [];

    public string? WhyNoBus { get; }

    public IReadOnlyList<string> Notes => notes;

    private void Count(CapturePass pass, int from)
    {
        Channel[] selected = [.. pass.Reader.Channels.Skip(from).Take(CaptureReader.MaxSelected)];
        pass.Reader.Select(selected);
        var edges = new long[selected.Length];
        var block = new PinChange[1 << 12];
        ulong? levels = null;
        while (pass.Read(block) is > 0 and int count)
        {
            progress?.Invoke(pass.Progress, block[0].Time);
            start = SimTime.Min(start ?? block[0].Time, block[0].Time);
            foreach (var change in block.AsSpan(0, count))
            {
                for (ulong changed = (levels ^ change.Levels) ?? 0; changed != 0; changed &= changed - 1)
                    edges[BitOperations.TrailingZeroCount(changed)]++;
                levels = change.Levels;
            }
        }

        end = from == 0 ? pass.Reader.End : SimTime.Max(end, pass.Reader.End);
        channels.AddRange(selected.Zip(edges));
        notes.AddRange([.. pass.Notes.Except(notes)]);
    }
}
