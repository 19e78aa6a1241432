using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Device;

/// <summary>A virtual chip, as a host drives it.</summary>
/// <param name="chip">The chip.</param>
/// <param name="hasResistor">DIO is driven through a small resistor: a high is quick, and yet does not fight the chip.</param>
internal sealed class ChipPins(VirtualChip chip, bool hasResistor = false) : IAnsweringPins
{
    public Part Part => chip.Model.Part;

    public SimTime Now => chip.Now;

    public void WaitUntil(SimTime time) => chip.AdvanceTo(time);

    public void Set(ulong pins, ulong levels)
    {
        var drive = LineDrive.Of(levels);
        chip.Model.Drive(chip.Now, pins, hasResistor ? drive with { Levels = levels & ~Pins.DioDrivenHigh } : drive);
    }

    public bool SampleKeyLine() => chip.ReadDio(chip.Now);

    public bool SampleTouchData() => chip.Model.TouchPort.IsBin3High;
}
