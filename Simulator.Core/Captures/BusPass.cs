using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Captures.PinFinding;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures;

/// <summary>One reading of the channels that a capture's chips are on.</summary>
internal sealed class BusPass : IDisposable
{
    // A capture shorter than this is over before a second thread would have paid for itself.
    private const long ReadAheadAfter = 1 << 16;

    private readonly bool isLive;
    private readonly CapturePass pass;
    private readonly WiringCheck? wiring;
    private readonly QuietChannels? quiet;
    private readonly List<Channel?> selected;
    private readonly PinChange[] block = GC.AllocateUninitializedArray<PinChange>(1 << 12);
    private ReadAhead? ahead;
    private IReadOnlyList<string> earlyNotes = [];
    private long changes;

    /// <param name="file">The capture.</param>
    /// <param name="pass">Not yet read; disposed with this.</param>
    /// <param name="finder">Its chips.</param>
    /// <param name="options">What the user said about it.</param>
    public BusPass(CaptureFile file, CapturePass pass, ChipFinder finder, CaptureOptions options)
    {
        this.pass = pass;
        isLive = file.IsLive;

        // One chip's pins are read at their own bits, so that its changes need no routing.
        selected = finder.Chips is [BusSignals only]
            ? [.. only.InPinOrder.Select(pin => pin.Channel)]
            : [.. finder.Chips.SelectMany(chip => chip.Channels).Distinct()];
        if (finder.Chips.Count > CaptureLimits.Chips || selected.Count > CaptureReader.MaxSelected)
            throw CaptureLimits.TooManyChips(file.Name);
        Channel[] watched = [.. finder.Quiet.Take(CaptureReader.MaxSelected - selected.Count)];
        quiet = watched.Length == 0 ? null : new QuietChannels(watched, selected.Count);
        wiring = finder.Chips.Count == 1 ? WiringCheck.For(file, pass.Reader.Channels, finder.Chips[0], options) : null;
        pass.Reader.Select([.. selected.Concat(watched).Select(Own)]);
    }

    public CaptureReader Reader => pass.Reader;

    public bool HasEnded { get; private set; }

    public double? Progress => HasEnded ? 1 : pass.Progress;

    /// <summary>The quiet channels that have moved so far.</summary>
    public IReadOnlyList<Channel> Woken => quiet?.Woken ?? [];

    /// <remarks>The reader's notes are not safe to look at while another thread may add to them.</remarks>
    public IReadOnlyList<string> Notes => ahead is null || HasEnded ? [.. wiring?.Notes ?? [], .. pass.Notes] : earlyNotes;

    /// <summary>Which bit of a change a channel is.</summary>
    public int BitOf(Channel channel) => selected.IndexOf(channel);

    /// <summary>The next changes, valid until the next call. Empty is the end.</summary>
    public ReadOnlySpan<PinChange> NextBlock()
    {
        ReadOnlySpan<PinChange> next = [];
        while (next.IsEmpty && !HasEnded)
        {
            next = Read();
            HasEnded = next.IsEmpty;
            if (quiet is not null && !HasEnded)
                next = quiet.TakeOut(next);
        }

        if (wiring is { IsDone: false })
            wiring.Add(next);
        return next;
    }

    public AnalogLevels? LevelsOf(Channel channel) => Reader.LevelsOf(Own(channel)!);

    public void Dispose()
    {
        ahead?.Dispose();
        ahead = null;
        pass.Dispose();
    }

    // Each pass has a reader with its own list of channels.
    private Channel? Own(Channel? channel) => channel is null ? null : Reader.Channels.First(own => own.Index == channel.Index);

    private ReadOnlySpan<PinChange> Read()
    {
        if (ahead is null && changes >= ReadAheadAfter && !isLive && !Reader.UsesSeveralCores && Environment.ProcessorCount > 1)
        {
            earlyNotes = Notes;
            ahead = new ReadAhead(pass);
        }

        ReadOnlySpan<PinChange> next = ahead is null ? block.AsSpan(0, pass.Read(block)) : ahead.NextBlock();
        changes += next.Length;
        return next;
    }
}
