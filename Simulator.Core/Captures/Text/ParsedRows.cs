using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>
/// The levels at each time in a stretch of text, changed or not. The first row continues the time that was reached before the stretch.
/// A line that the stretch has not yet driven reads low until <see cref="JoinTo"/> supplies its level.
/// </summary>
internal sealed class ParsedRows(int capacity)
{
    private readonly PinChange[] rows = GC.AllocateUninitializedArray<PinChange>(capacity + 1);

    // From each of these rows on, more lines are driven.
    private readonly List<(int Row, ulong Driven)> growth = [];
    private ulong mayBeUnknown;
    private ulong wereUnknown;

    /// <summary>The rows before the open one, whose <see cref="Time"/> and <see cref="Levels"/> are still being read.</summary>
    public int Count { get; set; }

    /// <summary>In the reader's own ticks.</summary>
    public long Time { get; set; }

    public ulong Levels { get; set; }

    /// <summary>The lines that have had a real level.</summary>
    public ulong Driven { get; private set; }

    /// <summary>For a loop that writes rows itself, and then sets <see cref="Count"/>.</summary>
    public Span<PinChange> Room => rows.AsSpan(Count..capacity);

    public int Capacity => capacity;

    public bool IsFull => Count == capacity;

    /// <summary>Once joined: all but the first, each later than the one before.</summary>
    public ReadOnlySpan<PinChange> Later => rows.AsSpan(1, Count);

    /// <summary>Starts afresh.</summary>
    /// <param name="before">What is known of the text before the stretch.</param>
    /// <param name="silentLines">Those whose unknown levels need no more notes.</param>
    public void Open(PendingChange? before, ulong silentLines)
    {
        Count = 0;
        Time = before?.Time ?? long.MinValue;
        Driven = before?.Driven ?? 0;
        Levels = (before?.Levels ?? 0) & Driven;
        mayBeUnknown = silentLines;
        wereUnknown = 0;
        growth.Clear();
        growth.Add((0, Driven));
    }

    /// <summary>Opens a row at a later time. There must be room.</summary>
    public void MoveTo(long time)
    {
        rows[Count++] = new PinChange(new SimTime(Time), Levels);
        Time = time;
    }

    /// <summary>Moves through rows that give every line's level. There must be room.</summary>
    public void Append(ReadOnlySpan<long> times, ReadOnlySpan<ulong> levels)
    {
        MoveTo(times[^1]);
        Levels = levels[times.Length - 1];
        Span<PinChange> ended = Room[..(times.Length - 1)];
        for (int i = 0; i < ended.Length; i++)
            ended[i] = new PinChange(new SimTime(times[i]), levels[i]);
        Count += ended.Length;
    }

    /// <summary>Whether levels can be taken without a note: an unknown one needs a note once its line has been driven.</summary>
    public bool Allows(LineLevels levels) => (levels.Unknown & Driven & ~mayBeUnknown) == 0;

    public void Set(LineLevels levels)
    {
        Levels = levels.Over(Levels);
        wereUnknown |= levels.Unknown;
        if ((levels.Known & ~Driven) == 0)
            return;
        Driven |= levels.Known;
        growth.Add((Count, Driven));
    }

    /// <summary>Whether the rows need no refusal and no note, now that the text before them is known.</summary>
    public bool CanFollow(PendingChange before, ulong silentLines)
    {
        long firstTime = Count > 1 ? rows[1].Time.Picoseconds : Time;
        return (Count == 0 || firstTime > before.Time) && (wereUnknown & before.Driven & ~silentLines) == 0;
    }

    /// <summary>Makes rows that are numbered, not timed, count on from a number.</summary>
    public void CountFrom(long first)
    {
        for (int row = 0; row < Count; row++)
            rows[row] = rows[row] with { Time = new SimTime(first + row) };
        Time = first + Count;
    }

    /// <summary>Ends the stretch, fills in the levels that it did not know, and gives its first row to the change before it.</summary>
    public void JoinTo(PendingChange before)
    {
        rows[Count] = new PinChange(new SimTime(Time), Levels);
        for (int i = 0; i < growth.Count; i++)
        {
            ulong carried = before.Levels & ~growth[i].Driven;
            int end = i + 1 < growth.Count ? growth[i + 1].Row : Count + 1;
            for (int row = growth[i].Row; row < end && carried != 0; row++)
                rows[row] = rows[row] with { Levels = rows[row].Levels | carried };
        }

        before.Levels = rows[0].Levels;
        before.Driven |= Driven;
    }
}
