using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Vectors;

/// <summary>Follows a chip's looks as its firmware sets them, and the transactions that bring them about.</summary>
internal sealed class TimelineTap : IChipObserver
{
    private readonly ChipModel chip;
    private readonly Timeline timeline;

    /// <param name="chip">The chip that this observes.</param>
    /// <param name="report">Takes each look. The wrong LEDs that held keys light are left out: they are not the firmware's doing.</param>
    /// <param name="leastSettlingTimes">1 for settled displays, 0 for every step.</param>
    public TimelineTap(ChipModel chip, Action<DisplayEvent> report, double leastSettlingTimes)
    {
        this.chip = chip;
        timeline = new Timeline(chip, next =>
        {
            if (next is DisplayEvent { State: { On: true, ShortingKeys: 0 } } plain)
                report(plain);
            else if (next is DisplayEvent display)
                report(display with { Appearance = LookOf(display.State) });
        }, leastSettlingTimes);
    }

    public Action<BusByte>? Byte { get; init; }

    public Action<BusFrame>? FrameEnd { get; init; }

    public Appearance Shown => LookOf(chip.Display);

    public bool IsInTransaction { get; private set; }

    /// <summary>Whether the latest command was anything but a key read, and so may be part of a refresh.</summary>
    public bool IsWriting { get; private set; }

    public void OnByte(BusByte value)
    {
        timeline.OnByte(value);
        if (value.Role == ByteRole.Command)
            IsWriting = !chip.Part.Protocol.Decode(value.Value).IsRead;
        Byte?.Invoke(value);
    }

    public void OnFrameEnd(BusFrame frame)
    {
        timeline.OnFrameEnd(frame);
        IsInTransaction = chip.Part.IsTwoWire ? frame.IsCut : chip.Port.IsInTransaction;
        FrameEnd?.Invoke(frame);
    }

    public void OnDisplayChanged(SimTime time) => timeline.OnDisplayChanged(time);

    public void Flush() => timeline.Flush();

    private Appearance LookOf(DisplayState display) => VectorRun.LookOf(chip.Part, display with { ShortingKeys = 0 });
}
