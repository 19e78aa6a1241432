using System.Runtime.CompilerServices;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Rules;
using static System.FormattableString;

namespace Htm16xx.Sim.Chip;

/// <summary>Notices a line that stops while the others go on, and says how much a capture's ends cut off.</summary>
internal sealed class StallWatch(ChipModel chip) : ChipBlock(chip)
{
    private const int BitsPerByte = 8;

    // Drivers that write a little past the RAM still stay under this.
    private const int MostClocksInFrame = BitsPerByte * (FrameShape.LongestWrite + 3);

    // How many frames in a row, or clocks with STB high, make a stall.
    private const int StalledFrames = 3;
    private const int StalledClocks = 8 * BitsPerByte;

    private long framesWithoutClock;
    private long framesWithoutData;
    private Place stalledAt;
    private bool hasDioMoved;

    // Rising clocks with STB high, since the last transaction.
    private long strayClocks;
    private long strayClocksFrom;
    private int firstStrayByte;
    private bool hasSharedClock;
    private long allFrames;

    /// <summary>Whether no transaction has had anything but a command of 00 or FF, and the same for data.</summary>
    public bool IsDioStill => !hasDioMoved;

    /// <summary>Whether it has the first byte that was clocked with STB high, and needs only the number of any more clocks.</summary>
    public bool OnlyCountsStrayClocks => strayClocks >= BitsPerByte;

    /// <summary>What the pins did instead, if they moved a fair deal and never made a transaction.</summary>
    public string? WhyNoTransaction
    {
        get
        {
            const int ManyStrobes = 4;
            long clocks = Chip.Port.Clocks.All - Chip.Port.Clocks.Unchecked;
            if (Chip.Port.Transactions > 0)
                return null;
            if (strayClocks >= BitsPerByte && strayClocks > clocks)
                return "CLK moves while STB is high, so STB is inverted, stuck or on another pin";
            if (clocks >= BitsPerByte)
            {
                return "STB rises each time before the eighth clock, so a byte has too few clocks, or STB and CLK are swapped"
                    + (Chip.Sampling.RateHz is null ? "" : ", or the capture is sampled too slowly");
            }

            return allFrames >= ManyStrobes ? "STB moves and CLK does not, so CLK is stuck or on another pin" : null;
        }
    }

    /// <summary>A run's only transaction is still open. If its clocks came in bursts far apart, it was meant as several.</summary>
    /// <param name="log">Takes the finding.</param>
    /// <param name="start">Where STB fell.</param>
    /// <param name="clocks">Those since.</param>
    /// <param name="period">The shortest of their periods.</param>
    /// <param name="span">From the falling STB to the last of them.</param>
    public static void AddIfNeverRaised(FindingLog log, Place start, long clocks, SimTime period, SimTime span)
    {
        const int LeastBytes = 4;
        const double TimesLonger = 20;
        const long LeastSpan = 2_000_000 * SimTime.PerNanosecond;
        if (clocks is < LeastBytes * BitsPerByte or > MostClocksInFrame
            || span.Picoseconds < Math.Max(LeastSpan, TimesLonger * clocks * period.Picoseconds))
            return;
        const string Text = "STB never rises, though CLK pauses for long, so any later command was taken for data";
        log.Add(RuleId.StalledBus, new Occurrence(start, 0, Text)
        {
            Fix = "Raise STB for 1 us after each command, and after the data of an address. If the firmware does, check STB's probe.",
        });
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void OnStrayClock(long time, ulong levels)
    {
        if ((levels & Pins.Clk) == 0)
            return;
        if (strayClocks == 0)
        {
            strayClocksFrom = time;
            firstStrayByte = 0;
        }

        if (strayClocks < BitsPerByte && (levels & Pins.Dio) != 0)
            firstStrayByte |= 1 << (int)strayClocks;
        strayClocks++;
    }

    public void CountStrayClocks(long count) => strayClocks += count;

    public void OnFrame(Place start, long clocks)
    {
        allFrames++;
        if (clocks == 0)
        {
            OnFrameWithoutClock(start);
            return;
        }

        framesWithoutClock = 0;
        if (clocks < BitsPerByte)
            return;
        hasSharedClock |= strayClocks >= BitsPerByte;
        strayClocks = 0;
        if (Chip.Registers.IsUniform)
        {
            OnFrameWithoutData(start);
            return;
        }

        framesWithoutData = 0;
        hasDioMoved = true;
    }

    public static void AddCutAtStart(FindingLog log, SimTime start, long clocks, bool startsCapture)
    {
        // Otherwise it follows a gap, which has been reported.
        if (startsCapture)
            log.Add(RuleId.TruncatedCapture, new Place(start), clocks);
        AddIfEndless(log, new Place(start), clocks, "none of which could be checked");
    }

    public void AddCutAtEnd(FindingLog log, SimTime start, long transaction, long clocks)
    {
        log.Add(RuleId.TruncatedCapture, new Place(Chip.Now, transaction), clocks,
            Invariant($"the capture ends inside a transaction, after {clocks} clock{(clocks == 1 ? "" : "s")}; its end was not checked"));
        AddIfEndless(log, new Place(start, transaction), clocks, "so commands in there were taken for data");
    }

    public void AddClosingFindings(FindingLog log)
    {
        if (WhyNoTransaction is string why)
        {
            log.Add(RuleId.GarbledTraffic, new Occurrence(new Place(Chip.Start), 0, $"the pins moved and never made a transaction: {why}")
            {
                Fix = "Check which pin is which. STB must be low while CLK rises eight times for each byte.",
            });
        }

        // Clocks with STB high are most often another device's. Here they look like ours, and there never were any before.
        bool hasStbStopped = strayClocks >= StalledClocks && !hasSharedClock && Chip.Setup.IsAloneOnBus && Chip.Port.Transactions > 0
            && firstStrayByte != 0 && FrameShape.IsPlain(Part.Protocol.Decode((byte)firstStrayByte));
        if (hasStbStopped)
        {
            log.Add(RuleId.StalledBus, new Place(new SimTime(strayClocksFrom)), 0,
                Invariant($"STB stays high while CLK and DIO go on for {strayClocks} clocks; ")
                + "unless they are another chip's, they are lost");
        }
    }

    private static void AddIfEndless(FindingLog log, Place start, long clocks, string consequence)
    {
        if (clocks > MostClocksInFrame)
            log.Add(RuleId.StalledBus, start, 0,
                Invariant($"STB stays low for {clocks} clocks, longer than any transaction, {consequence}"));
    }

    private void OnFrameWithoutClock(Place start)
    {
        if (framesWithoutClock++ == 0)
            stalledAt = start;
        if (framesWithoutClock == StalledFrames && Chip.Port.Transactions > 0)
            Chip.Log.Add(RuleId.StalledBus, stalledAt, 0, "CLK stops while STB goes on");
    }

    private void OnFrameWithoutData(Place start)
    {
        if (framesWithoutData++ == 0)
            stalledAt = start;
        if (framesWithoutData == StalledFrames && hasDioMoved)
            Chip.Log.Add(RuleId.StalledBus, stalledAt, 0, "DIO stops while STB and CLK go on");
    }
}
