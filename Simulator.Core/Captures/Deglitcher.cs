using System.Numerics;
using System.Runtime.InteropServices;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures;

/// <summary>
/// Drops pulses shorter than a width. Edges closer together than that form a burst: one that ends at the level it left
/// vanishes, and one that does not (an edge and its ringing) leaves its first edge, so no real edge moves.
/// </summary>
internal sealed class Deglitcher(SimTime width)
{
    // A line that never rests must not hold the others back for ever.
    private const int MaxHeld = 1 << 16;

    private readonly List<(SimTime Time, ulong Toggles)> held = [];
    private readonly SimTime[] lastEdge = new SimTime[CaptureReader.MaxSelected];
    private readonly int[] burstStart = new int[CaptureReader.MaxSelected];
    private ulong inBurst;
    private ulong? input;
    private ulong output;
    private bool started;
    private int settled;
    private int taken;

    public long Dropped { get; private set; }

    public bool HasEnded { get; private set; }

    public string Note => $"{Setting.Deglitch} dropped {Dropped} {(Dropped == 1 ? "pulse" : "pulses")} shorter than {width}.";

    /// <summary>An empty block is the end.</summary>
    public void Add(ReadOnlySpan<PinChange> changes)
    {
        held.RemoveRange(0, taken);
        for (int bit = 0; bit < burstStart.Length; bit++)
            burstStart[bit] = Math.Max(0, burstStart[bit] - taken);
        taken = 0;

        foreach (var change in changes)
        {
            held.Add((change.Time, input is null ? change.Levels : 0));
            for (ulong edges = (input ^ change.Levels) ?? 0; edges != 0; edges &= edges - 1)
                AddEdge(BitOperations.TrailingZeroCount(edges), change.Time);
            input = change.Levels;
        }

        HasEnded = changes.IsEmpty;
        settled = held.Count;
        for (ulong open = HasEnded ? 0 : inBurst; open != 0; open &= open - 1)
            HoldBack(BitOperations.TrailingZeroCount(open), changes[^1].Time);
    }

    /// <summary>The changes that no later edge can alter.</summary>
    public int Take(Span<PinChange> block)
    {
        int count = 0;
        for (; taken < settled && count < block.Length; taken++)
        {
            var (time, toggles) = held[taken];
            if (toggles != 0 || !started)
                block[count++] = new PinChange(time, output ^= toggles);
            started = true;
        }

        return count;
    }

    private ref ulong TogglesAt(int index) => ref CollectionsMarshal.AsSpan(held)[index].Toggles;

    private void AddEdge(int bit, SimTime time)
    {
        ulong mask = 1UL << bit;
        if ((inBurst & mask) == 0 || time - lastEdge[bit] >= width)
            burstStart[bit] = held.Count - 1;
        if (((TogglesAt(burstStart[bit]) ^= mask) & mask) == 0)
            Dropped++;
        inBurst |= mask;
        lastEdge[bit] = time;
    }

    private void HoldBack(int bit, SimTime now)
    {
        ulong mask = 1UL << bit;
        if (now - lastEdge[bit] >= width)
        {
            inBurst &= ~mask;
            return;
        }

        if (held.Count - burstStart[bit] > MaxHeld)
        {
            TogglesAt(held.Count - 1) |= TogglesAt(burstStart[bit]) & mask;
            TogglesAt(burstStart[bit]) &= ~mask;
            burstStart[bit] = held.Count - 1;
        }

        settled = Math.Min(settled, burstStart[bit]);
    }
}
