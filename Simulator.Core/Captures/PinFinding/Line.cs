using System.Runtime.InteropServices;

namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>The latest edges of one channel. Each line forgets at its own pace, so a busy one costs the others nothing.</summary>
internal sealed class Line(Channel channel)
{
    private readonly List<long> edges = [];
    private int lastFound;

    public Channel Channel => channel;

    /// <summary>The level before the first edge that is remembered.</summary>
    public bool StartsHigh { get; set; }

    /// <summary>No edge from this time on has been forgotten.</summary>
    public long KnownFrom { get; private set; } = long.MinValue;

    /// <summary>All edges so far, forgotten ones too.</summary>
    public long EdgeCount { get; private set; }

    /// <summary>In picoseconds.</summary>
    public ReadOnlySpan<long> Edges => CollectionsMarshal.AsSpan(edges);

    public void Add(long time)
    {
        edges.Add(time);
        EdgeCount++;
    }

    public void KeepLatest(int count)
    {
        int forgotten = edges.Count - count;
        if (forgotten <= 0)
            return;
        (StartsHigh, KnownFrom) = (IsHighAfter(forgotten), edges[forgotten - 1] + 1);
        edges.RemoveRange(0, forgotten);
    }

    /// <summary>The number of remembered edges up to and including this time.</summary>
    public int EdgesThrough(long time)
    {
        var all = Edges;
        int low = 0, high = all.Length;

        // Searches come in runs over one stretch of time, so the last answer narrows the next.
        if (lastFound < high && all[lastFound] <= time)
            low = lastFound + 1;
        else if (lastFound > 0 && lastFound <= high && all[lastFound - 1] <= time)
            return lastFound;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = all[middle] <= time ? (middle + 1, high) : (low, middle);
        }

        return lastFound = low;
    }

    public bool IsHighAfter(int edgeCount) => StartsHigh ^ ((edgeCount & 1) != 0);

    public bool IsHighAt(long time) => IsHighAfter(EdgesThrough(time));

    /// <summary>A width that would drop its ringing: many pulses far too short for the bus among others that are not. Else null.</summary>
    public SimTime? Ringing()
    {
        const long Glitch = 100 * SimTime.PerNanosecond, Pulse = 250 * SimTime.PerNanosecond;
        var all = Edges;
        long glitches = 0, pulses = 0, widest = 0;
        for (int i = 1; i < all.Length; i++)
        {
            long width = all[i] - all[i - 1];
            pulses += width >= Pulse ? 1 : 0;
            if (width <= Glitch)
                (glitches, widest) = (glitches + 1, Math.Max(widest, width));
        }

        return glitches >= Math.Max(4, all.Length / 32) && pulses >= all.Length / 8
            ? new SimTime(widest < Glitch / 2 ? Glitch / 2 : Glitch * 3 / 2)
            : null;
    }

    /// <summary>Whether it rises at an even pace, as a free-running clock does.</summary>
    public bool IsPeriodic()
    {
        var all = Edges;
        long shortest = long.MaxValue, longest = 0;
        for (int i = Math.Max(2, all.Length - 256); i < all.Length; i++)
            (shortest, longest) = (Math.Min(shortest, all[i] - all[i - 2]), Math.Max(longest, all[i] - all[i - 2]));
        return longest - shortest <= shortest / 2;
    }
}
