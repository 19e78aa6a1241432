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

    /// <param name="path">As for <see cref="BusCapture.Open"/>.</param>
    /// <param name="options">What the user said about the capture.</param>
    /// <param name="progress">Told the share of the current pass that is done, if known, and the time reached.</param>
    public ChannelSurvey(string path, CaptureOptions options, Action<double?, SimTime>? progress = null)
    {
        this.progress = progress;
        using var file = CaptureFile.Open(path, options);
        using var first = file.Start(options.Cancellation);
        var all = first.Reader.Channels;
        new ChannelLookup(file.Name, all).Resolve(options);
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

        // The file has been read whole by now, so a refusal can only be about the pins.
        try
        {
            var choice = PinFinder.Find(file, all, options);
            Signals = choice.Signals;
            notes.AddRange(choice.Notes);
            notes.AddRange(WiringCheck.For(file, all, choice.Signals, options)?.Run() ?? []);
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

    public SimTime Duration => start is { } from && end > from ? end - from : SimTime.Zero;

    public IReadOnlyList<(Channel Channel, long Edges)> Channels => channels;

    /// <summary>Null when there is no bus, or more than one.</summary>
    public BusSignals? Signals { get; }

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
