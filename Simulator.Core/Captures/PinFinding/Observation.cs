using Htm16xx.Sim.Captures.Opening;

namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>What the start of a capture shows, read for as long as it takes the bus to show itself.</summary>
internal sealed class Observation
{
    // Changes read before settling on a bus while other channels might still turn out to be a second one.
    private const long Prefix = 1 << 19;

    // The same patience for a live source, which may be a file in a pipe and then gives its prefix at once.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(250);

    private readonly Channel?[] given;
    private readonly bool wantsTouch;
    private readonly BusSearch search;

    /// <param name="file">The capture.</param>
    /// <param name="channels">Those worth watching.</param>
    /// <param name="given">The user's channel for each role, or null.</param>
    /// <param name="hasFallback">Whether names give an answer, so that it is not worth waiting long for a better one.</param>
    /// <param name="options">What is wanted.</param>
    /// <param name="prefix">How many changes to read at least.</param>
    public Observation(
        CaptureFile file, IReadOnlyList<Channel> channels, Channel?[] given, bool hasFallback, CaptureOptions options, long prefix = Prefix)
    {
        (this.given, wantsTouch) = (given, options.WantsTouch);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        using var reader = new LineReader(file, channels, patience.Token);
        (Lines, search) = (reader.Lines, new BusSearch(reader.Lines, given));
        bool isEnough = false;
        try
        {
            while (!reader.HasEnded && !(isEnough && (reader.Changes >= prefix || (Lines.Length <= 3 && Fits.Count > 0))))
            {
                if (!isEnough && (hasFallback || HasShownItself(file.IsLive)))
                {
                    isEnough = true;
                    patience.CancelAfter(file.IsLive ? Grace : Timeout.InfiniteTimeSpan);
                    continue;
                }

                reader.ReadMore();
                if (reader.IsFull || (reader.WantsEarlyLooks && !isEnough))
                    Look(reader.Horizon, options.Cancellation);
                if (reader.IsFull)
                    reader.Forget();
            }
        }
        catch (OperationCanceledException) when (!options.Cancellation.IsCancellationRequested)
        {
            // The grace is over: decide on what has arrived.
        }

        HasEnded = reader.HasEnded;
        Look(reader.Horizon, options.Cancellation);
    }

    /// <summary>Whether the whole capture was read.</summary>
    public bool HasEnded { get; }

    public Line[] Lines { get; }

    /// <inheritdoc cref="BusSearch.Fits"/>
    public List<BusFit> Fits => search.Fits;

    public List<(Channel Clock, Channel Data)> TouchPorts { get; } = [];

    private bool HasShownItself(bool isLive)
    {
        if (TouchPorts.Count > 0 && Lines.Length < 5)
            return true;

        // One kind of command has to do when there is no other line to wait for, or no end to wait for.
        return Fits is [var best, ..] && (best.IsSettled
            || (best.Evidence > Evidence.BytesOnly && Lines.Length <= 3 && best.Commands >= 4)
            || (best.Evidence > Evidence.BytesOnly && isLive && best.Commands >= 32));
    }

    private void Look(long horizon, CancellationToken cancellation)
    {
        search.Look(horizon, cancellation);
        if (!wantsTouch || TouchPorts.Count > 0)
            return;
        IEnumerable<Line> For(Role role) => Lines.Where(line =>
            line.Edges.Length >= 4 && (given[(int)role] is { } channel ? line.Channel == channel : !given.Contains(line.Channel)));
        foreach (var clock in new Shortlist(Lines).Clocks(For(Role.Bin2), Framing.IsWholeBytes))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var data in For(Role.Bin3).Where(data => SidePins.AreTouchPort(clock, data, horizon)))
                TouchPorts.Add((clock.Channel, data.Channel));
        }
    }
}
