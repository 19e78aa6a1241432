using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip;

/// <summary>
/// The pin-level interface of a bus: the only block that knows how edges make bytes. What is asked for each edge or byte is not virtual,
/// and <see cref="ChipModel"/> calls <see cref="Step"/> on the port's own sealed type.
/// </summary>
internal abstract partial class BusPort(ChipModel chip) : ChipBlock(chip)
{
    protected const long Never = long.MinValue;
    protected const int BitsPerByte = 8;

    protected long clkRose = Never;
    protected long clkFell = Never;
    protected bool isReading;

    // The latest bits, the last of them highest in a byte.
    protected uint shift;

    // Of the open transaction, without any ACK.
    protected long bits;

    // What the open transaction's number is, or will be once it has a whole byte.
    protected long number;

    public ulong Levels { get; protected set; }

    /// <summary>Whether the open transaction began with a read command.</summary>
    public bool IsReading => isReading;

    /// <summary>Executed transactions: those with a whole byte.</summary>
    public long Transactions { get; protected set; }

    /// <summary>The latest bit of the open transaction.</summary>
    public Place Here => new(new SimTime(clkRose), number, bits - 1);

    public abstract bool IsInTransaction { get; }

    public abstract SimTime? ShortestPeriod { get; }

    /// <summary>Every rising CLK of a transaction, and those of them that were in one cut by a capture's start.</summary>
    public abstract (long All, long Unchecked) Clocks { get; }

    public abstract TimingTrack[] Tracks { get; }

    /// <summary>When the chip's own drive of the data line reaches its latest level.</summary>
    public abstract SimTime OutputSettlesAt { get; }

    /// <summary>Whether the traffic could as well be another device's.</summary>
    public abstract bool IsUnconvincing { get; }

    /// <summary>What the pins did instead, if they moved a fair deal and never made a transaction.</summary>
    public abstract string? WhyNoTransaction { get; }

    // Those since the last whole byte.
    protected long LooseBits => bits & (BitsPerByte - 1);

    /// <summary>The chip's own drive of the data line: false while it pulls low.</summary>
    public abstract bool OutputAt(SimTime time);

    /// <summary>Says how finely the changes from here on were sampled.</summary>
    public abstract void Judge(Sampling sampling);

    /// <summary>Sets some pins, at a time in picoseconds.</summary>
    public abstract void Step(long time, ulong pins, ulong levels);

    /// <summary>A live host is about to pull these lines low, while one of the bus's is still rising.</summary>
    public virtual void OnPulledLowEarly(SimTime time, ulong lines)
    {
    }

    /// <summary>A capture starts here.</summary>
    public abstract void Begin(PinChange first, bool hasBus, bool isPowerOn);

    /// <summary>The lines can no longer be seen.</summary>
    public abstract void Interrupt();

    /// <summary>Takes levels that are no edges.</summary>
    public abstract void Resume(PinChange first, bool hasBus);

    /// <summary>Judges what is open, and the traffic as a whole, as if the run ended now.</summary>
    public abstract void AddClosingFindings(FindingLog log);

    /// <summary>Tells the observer of a transaction that the end of the input cut.</summary>
    public abstract void ReportOpenFrame();
}
