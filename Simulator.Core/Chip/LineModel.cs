using System.Numerics;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip;

/// <summary>What a host does with some of the chip's pins.</summary>
/// <param name="Levels">As if a line that is let go were high at once.</param>
/// <param name="Released">The lines that it does not drive.</param>
/// <param name="PulledUp">All the lines on which its own pull-up is on.</param>
internal readonly record struct LineDrive(ulong Levels, ulong Released, ulong PulledUp = 0)
{
    /// <summary>For a host that can let go only of DIO, and says so as in <see cref="Pins.For"/>.</summary>
    public static LineDrive Of(ulong levels) => new(levels, (levels & Pins.HostDio) == Pins.Dio ? Pins.Dio : 0);
}

/// <summary>
/// The wires between a live host and the chip, when they have been given a <see cref="LineLoad"/>. A line that both ends let go rises
/// late, or without a pull-up never, and both ends see that. Every line is treated alike, whatever the bus makes of it.
/// Not modelled: slow driven edges, leakage, noise on a floating line, and the ends' different thresholds.
/// </summary>
internal sealed class LineModel(ChipModel chip, LineLoad load) : ChipBlock(chip)
{
    private const int LineCount = 6;
    private const ulong AllLines = (1 << LineCount) - 1;
    private const long Never = long.MaxValue;

    // The middle of an AVR's range of 20 to 50 k.
    private const double HostPullUpOhms = 35e3;
    private const double OhmsPerKilohm = 1e3;

    private Charge[] charges = new Charge[LineCount];
    private ulong heldByHost;
    private ulong heldByChip;
    private ulong released = Pins.Dio | Pins.Dout;
    private ulong pulledUp;

    // Lines that are held low, or have yet to rise since they were.
    private ulong down;
    private ulong nextHeldByChip;
    private long chipChangesAt = Never;

    public long NextEvent { get; private set; } = Never;

    /// <summary>The lines that nobody holds low, but that do not read high yet.</summary>
    public ulong Rising => down & ~(heldByHost | heldByChip);

    /// <summary>For how long a line takes to rise as it is pulled up now; null when it never would.</summary>
    public SimTime? RiseTime(ulong line) =>
        TimeConstant(line) is double time && double.IsFinite(time) ? new SimTime((long)(time * LineLoad.TimeConstantsToRise)) : null;

    /// <summary>As <see cref="ChipModel.Set"/>, but a line that is let go reaches the chip once it has risen.</summary>
    public void Drive(SimTime time, ulong pins, LineDrive drive)
    {
        Chip.AdvanceTo(time);
        ulong lines = pins & AllLines;
        if (Rising != 0)
            Chip.Port.OnPulledLowEarly(time, lines & ~drive.Levels & ~heldByHost);
        heldByHost = (heldByHost & ~lines) | (lines & ~drive.Levels);
        released = (released & ~lines) | (lines & drive.Released);
        pulledUp = drive.PulledUp;
        Settle(time.Picoseconds);
        Chip.Port.Step(time.Picoseconds, pins, drive.Levels & ~HiddenFromChip());
    }

    /// <summary>The chip will hold these lines low, and no others, from a time that is now or soon.</summary>
    public void HoldFrom(SimTime time, ulong lines)
    {
        heldByChip = nextHeldByChip;
        nextHeldByChip = lines;
        chipChangesAt = time.Picoseconds;
        Settle(Chip.Now.Picoseconds);
    }

    public void RunTimer(SimTime time)
    {
        ulong wasDown = down;
        Settle(time.Picoseconds);
        ulong risen = wasDown & ~down & ~Pins.Dout;
        if (risen != 0)
            Chip.Port.Step(time.Picoseconds, risen, risen);
    }

    protected override void Unshare() => charges = [.. charges];

    // While the chip answers on a line it asks what the host does with it, not what the line does.
    private ulong HiddenFromChip() => down & released & ~(Chip.Port.IsReading ? Pins.Dio : 0);

    private double TimeConstant(ulong line)
    {
        double host = (pulledUp & line) != 0 ? 1 / HostPullUpOhms : 0;
        double inside = line == Pins.Dio && Part.Electrical.PullUpInside?.Typical is double kilohms ? 1 / (kilohms * OhmsPerKilohm) : 0;
        return load.TimeConstant(host + inside);
    }

    private void Settle(long now)
    {
        if (chipChangesAt <= now)
        {
            heldByChip = nextHeldByChip;
            chipChangesAt = Never;
        }

        ulong held = heldByHost | heldByChip;
        down = held | (down & released);
        NextEvent = chipChangesAt;
        for (ulong left = down; left != 0; left &= left - 1)
        {
            int index = BitOperations.TrailingZeroCount(left);
            ulong line = 1UL << index;
            charges[index] = (held & line) != 0 ? Charge.Empty : charges[index].GoingOn(now, TimeConstant(line));
            if (charges[index].HighAt <= now)
                down &= ~line;
            else
                NextEvent = Math.Min(NextEvent, charges[index].HighAt);
        }

        Chip.Reschedule();
    }

    /// <summary>How far a line has risen.</summary>
    /// <param name="Since">When it began to rise at its present rate.</param>
    /// <param name="Left">The time constants that it still needed then.</param>
    /// <param name="TimeConstant">In picoseconds.</param>
    private readonly record struct Charge(long Since, double Left, double TimeConstant)
    {
        public static Charge Empty => new(0, LineLoad.TimeConstantsToRise, double.PositiveInfinity);

        public long HighAt => double.IsFinite(TimeConstant) ? Since + (long)(Left * TimeConstant) : Never;

        public Charge GoingOn(long now, double timeConstant) =>
            timeConstant == TimeConstant ? this : new Charge(now, Left - ((now - Since) / TimeConstant), timeConstant);
    }
}
