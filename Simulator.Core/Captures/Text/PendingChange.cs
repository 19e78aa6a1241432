using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>The levels at the latest time read. They are held back until time moves on, so that changes at one time merge.</summary>
internal sealed class PendingChange
{
    /// <summary>In the reader's own ticks.</summary>
    public long Time { get; set; }

    public ulong Levels { get; set; }

    /// <summary>The levels last handed over.</summary>
    public ulong Handed { get; set; }

    /// <summary>The lines that have had a real level.</summary>
    public ulong Driven { get; set; }

    public bool HasTime { get; set; }

    /// <summary>Whether the starting levels have been handed over.</summary>
    public bool HasStarted { get; private set; }

    public bool IsDue => HasTime && (!HasStarted || Levels != Handed);

    public void Set(LineLevels levels)
    {
        Levels = levels.Over(Levels);
        Driven |= levels.Known;
    }

    /// <summary>Moves on to a time that is no earlier. The block must have room for one change.</summary>
    public void MoveTo(long time, Span<PinChange> block, ref int count)
    {
        if (time != Time)
            HandOver(block, ref count);
        (Time, HasTime) = (time, true);
    }

    /// <summary>
    /// Moves on through rows at ever later times, as far as the block has room, and returns how many. It must have started.
    /// </summary>
    public int MoveThrough(ReadOnlySpan<PinChange> rows, Span<PinChange> block, ref int count)
    {
        rows = rows[..Math.Min(rows.Length, block.Length - count)];
        HandOver(block, ref count);
        Span<PinChange> room = block[count..];
        ReadOnlySpan<PinChange> ended = rows[..^1];

        // In an analyzer's file every row is a change.
        int written = CountChanging(ended, Handed);
        ended[..written].CopyTo(room);
        ulong handed = written > 0 ? ended[written - 1].Levels : Handed;
        foreach (PinChange row in ended[written..])
        {
            // Written whether or not it is kept, since other channels make that hard to predict.
            room[written] = row;
            written += row.Levels != handed ? 1 : 0;
            handed = row.Levels;
        }

        count += written;
        Handed = handed;
        Time = rows[^1].Time.Picoseconds;
        Levels = rows[^1].Levels;
        return rows.Length;
    }

    public void HandOver(Span<PinChange> block, ref int count)
    {
        if (!IsDue)
            return;
        block[count++] = new PinChange(new SimTime(Time), Levels);
        (Handed, HasStarted) = (Levels, true);
    }

    private static int CountChanging(ReadOnlySpan<PinChange> rows, ulong before)
    {
        int count = 0;
        foreach (ref readonly PinChange row in rows)
        {
            if (row.Levels == before)
                break;
            before = row.Levels;
            count++;
        }

        return count;
    }
}
