using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Checking;

/// <summary>A chip select, a clock and a data line are what every SPI device has, so pins that nobody named may be another's.</summary>
internal static class TrafficDoubt
{
    /// <summary>Why the traffic may not be this chip's; null when it convinces, or has a fault that explains it.</summary>
    public static string? About(ChipModel chip)
    {
        if (!chip.Port.IsUnconvincing || Assessment.Of(chip).Findings.Any(Causes.IsDiagnosis))
            return null;
        if (chip.Part.IsTwoWire)
            return "is too little, or too uniform, to rule out an I2C bus";
        return chip.Traffic.MayBeFlash ? "could as well be reads of an SPI memory" : "is mostly not this chip's commands";
    }
}
