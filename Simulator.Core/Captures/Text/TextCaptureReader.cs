using System.Numerics;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>What the text formats share: refilling, merging changes at one time, and keeping up with a live source.</summary>
internal abstract class TextCaptureReader(TextWindow text) : CaptureReader
{
    private const int MostLinesNotedUnknown = 4;

    // Only silence shows that a live source has no more changes for its latest time.
    private static readonly TimeSpan Silence = TimeSpan.FromMilliseconds(100);

    private IReadOnlyList<Channel?> selected = [];
    private SimTime lastHanded = new(long.MinValue);
    private ulong notedUnknown;
    private bool ended;

    protected TextWindow Text => text;

    protected PendingChange Pending { get; } = new();

    /// <summary>Whether a live source has paused, so that what has arrived is all there is for now.</summary>
    protected bool IsPaused { get; private set; }

    /// <summary>The lines whose unknown levels get no more notes.</summary>
    protected ulong SilentLines => BitOperations.PopCount(notedUnknown) < MostLinesNotedUnknown ? notedUnknown : ulong.MaxValue;

    public override void Select(IReadOnlyList<Channel?> channels)
    {
        selected = channels;

        // The bus idles high, so a line reads high until it is first driven.
        for (int bit = 0; bit < channels.Count; bit++)
            Pending.Levels |= channels[bit] is null ? 0 : 1UL << bit;
    }

    public override int Read(Span<PinChange> block)
    {
        int count = 0;
        while (!ended)
        {
            Parse(block, ref count);
            if (count == block.Length)
                break;
            if (text.AtEnd || IsPaused)
                HandOverPending(block, ref count);
            if (text.AtEnd)
                Finish();
            else if (text.Source.IsLive && count > 0)
                break;
            else
                Refill();
        }

        ToTimes(block[..count]);
        KeepInOrder(block[..count]);
        if (WatchesRate && InferredRate?.Doubt(block[..count]) is string doubt)
            Notes.Add(doubt);
        return count;
    }

    public override void Dispose()
    {
        text.Dispose();
        base.Dispose();
    }

    /// <summary>Takes all that is whole in the unread text, or stops when the block is full. Times are in ticks.</summary>
    protected abstract void Parse(Span<PinChange> block, ref int count);

    protected virtual void HandOverPending(Span<PinChange> block, ref int count) => Pending.HandOver(block, ref count);

    /// <summary>Turns ticks into times, where they are not already picoseconds.</summary>
    protected virtual void ToTimes(Span<PinChange> changes)
    {
    }

    /// <summary>Called once all is read, with the last time in the file. Returns when the capture ends.</summary>
    protected virtual SimTime EndAt(SimTime last) => last;

    protected void NoteCut() => Notes.Add($"The capture is cut off in line {text.Line}, and was used up to there.");

    /// <summary>An unknown level changes nothing, but the user should hear of it once a line has been driven.</summary>
    protected void NoteUnknown(ulong lines)
    {
        for (lines &= Pending.Driven; (lines &= ~SilentLines) != 0;)
        {
            int bit = BitOperations.TrailingZeroCount(lines);
            notedUnknown |= 1UL << bit;
            Notes.Add($"{selected[bit]!.Name} becomes unknown (x) in line {text.Line}; it was taken to keep its last level.");
        }
    }

    protected virtual void Refill()
    {
        if (text.Source.IsLive && !IsPaused)
        {
            IsPaused = !text.TryFill(Silence);
            return;
        }

        text.Fill();
        IsPaused = false;
    }

    private void Finish()
    {
        if (!Pending.HasTime)
            throw text.Error("the capture ends before its first sample. Export it again.");
        Span<PinChange> last = [new PinChange(new SimTime(Pending.Time), 0)];
        ToTimes(last);
        (End, ended) = (SimTime.Max(EndAt(last[0].Time), lastHanded), true);
    }

    // After a pause, more may arrive for a time that has been handed over.
    private void KeepInOrder(Span<PinChange> changes)
    {
        if (changes.IsEmpty)
            return;
        const string Split = "The input paused between changes at one time, so they were taken as 1 ps apart.";
        for (int i = 0; i < changes.Length && changes[i].Time <= lastHanded; i++)
        {
            changes[i] = changes[i] with { Time = lastHanded += new SimTime(1) };
            if (!Notes.Contains(Split))
                Notes.Add(Split);
        }

        lastHanded = changes[^1].Time;
        if (ended)
            End = SimTime.Max(End, lastHanded);
    }
}
