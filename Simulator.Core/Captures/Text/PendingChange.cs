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

    public void Set(ulong lines, bool high)
    {
        Levels = high ? Levels | lines : Levels & ~lines;
        Driven |= lines;
    }

    /// <summary>Moves on to a time that is no earlier. The block must have room for one change.</summary>
    public void MoveTo(long time, Span<PinChange> block, ref int count)
    {
        if (time != Time)
            HandOver(block, ref count);
        (Time, HasTime) = (time, true);
    }

    public void HandOver(Span<PinChange> block, ref int count)
    {
        if (!IsDue)
            return;
        block[count++] = new PinChange(new SimTime(Time), Levels);
        (Handed, HasStarted) = (Levels, true);
    }
}
