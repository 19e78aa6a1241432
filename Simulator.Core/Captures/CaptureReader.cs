using System.Collections.Concurrent;
using Htm16xx.Sim.Captures.Analog;
using Htm16xx.Sim.Captures.Rates;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures;

/// <summary>One open capture in one format: the header is read on opening, the body is streamed.</summary>
internal abstract class CaptureReader : IDisposable
{
    public const int MaxSelected = 64;

    /// <summary>The format's name as users know it, such as <c>VCD</c>.</summary>
    public abstract string Format { get; }

    public abstract IReadOnlyList<Channel> Channels { get; }

    /// <summary>As the file states it, or as its first rows imply.</summary>
    public abstract Sampling Sampling { get; }

    /// <summary>Whether the rate was worked out from the times rather than stated.</summary>
    public virtual bool RateIsInferred => InferredRate?.Sampling.RateHz is not null;

    /// <summary>How a text format that states no rate came by one.</summary>
    public virtual InferredRate? InferredRate => null;

    /// <summary>Whether to note changes that do not fit <see cref="InferredRate"/>.</summary>
    public bool WatchesRate { get; set; } = true;

    /// <summary>Set where times are taken as exact, and yet could be an analyzer's.</summary>
    public PossibleGrid? PossibleGrid { get; protected set; }

    /// <summary>In order. Each is here before any change after it has been read, and another thread may take it.</summary>
    public ConcurrentQueue<Gap> Gaps { get; } = new();

    /// <summary>Of the selected analog channels, in order. Each is here before the change at its time has been read.</summary>
    public ConcurrentQueue<UnfinishedRise> UnfinishedRises { get; } = new();

    /// <summary>Whether the reader keeps other threads busy itself, so that reading ahead of it would gain nothing.</summary>
    public virtual bool UsesSeveralCores => false;

    /// <summary>The share read so far, where the position in the file does not tell it.</summary>
    public virtual double? Progress => null;

    /// <summary>The time of the last sample, once <see cref="Read"/> has returned 0.</summary>
    public SimTime End { get; protected set; }

    /// <summary>What the user should know about how the file was read, a sentence each.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Called once, before reading: bit i of every change will be the ith channel, or 0 for null.</summary>
    public abstract void Select(IReadOnlyList<Channel?> channels);

    /// <summary>
    /// Fills the block with the next changes and returns how many; 0 is the end. The first change holds the starting levels.
    /// Each later one is later in time and differs in a selected channel. On a live source it returns what has arrived.
    /// </summary>
    public abstract int Read(Span<PinChange> block);

    /// <summary>Called before reading. If the reader can, it returns each channel's count of edges, complete once all is read.</summary>
    public virtual long[]? CountEveryEdge() => null;

    /// <summary>The worst levels of a selected analog channel, once it has been read; null for a logic channel.</summary>
    public virtual AnalogLevels? LevelsOf(Channel channel) => null;

    public void AddGap(Gap gap) => Gaps.Enqueue(gap);

    public virtual void Dispose()
    {
    }
}
