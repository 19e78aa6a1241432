using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Chip.TwoWire;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Checking;

/// <summary>What is asked of every capture once it has played: that it held traffic, and that its volts suit the supply.</summary>
/// <param name="chip">The chip, before the capture is played into it.</param>
/// <param name="signals">Its channels.</param>
/// <param name="path">The capture's name.</param>
/// <param name="capture">The capture.</param>
internal sealed class CaptureAudit(ChipModel chip, BusSignals signals, string path, BusCapture capture)
{
    private readonly long trafficBefore = Traffic(chip);

    /// <summary>Stray edges are not traffic: a capture of nothing else would pass every rule.</summary>
    public void RequireTraffic()
    {
        if (chip.Port is TwoWirePort port)
        {
            RequireTwoWireTraffic(port);
            return;
        }

        if (Traffic(chip) == trafficBefore && chip.Port.Clocks.Unchecked >= 8 && chip.Stalls.WhyNoTransaction is null)
        {
            throw InputException.In(path, $"no transaction found: STB is already low when the capture starts ({signals}), so its "
                + $"{chip.Port.Clocks.Unchecked} clocks cannot be framed. "
                + (chip.Port.IsInTransaction ? "It is low at the end too: it may be stuck, or never raised by the firmware. " : "")
                + "Capture for longer, or trigger on STB falling and keep some time before the trigger.");
        }

        if (Traffic(chip) == trafficBefore)
        {
            throw InputException.In(path, "no transaction found: STB is never low for a whole byte of CLK"
                + (signals.Bin2 is null ? "" : ", and BIN2 never clocks a whole word")
                + $" ({signals}). "
                + (chip.Stalls.WhyNoTransaction is string why ? $"{why}. " : "")
                + $"Check the probes and {Setting.BusPins}; 'htm16xx channels' shows what each channel does.");
        }

        // A chip select, a clock and a data line are what every SPI device has.
        if (!signals.IsVouchedFor && chip.Traffic.IsUnconvincing && !HasDiagnosis())
        {
            string doubt = chip.Traffic.MayBeFlash ? "could as well be reads of an SPI memory" : "is mostly not this chip's commands";
            throw InputException.In(path, $"the traffic on {signals} {doubt}, and the channels' names do not show that it is this "
                + $"chip's. If it is, pass {capture.SettingsFor(signals)}.");
        }
    }

    /// <summary>Logs each level that is out of range. Returns a note if only one of the volts and the supply is known.</summary>
    public string? CheckLevels(double? vdd)
    {
        bool isAnalog = false;
        foreach ((string pin, Channel? channel) in signals.InPinOrder.Take(3))
        {
            if (channel is null || capture.LevelsOf(channel) is not AnalogLevels levels)
                continue;
            isAnalog = true;
            if (vdd is double volts)
                new LevelChecks(chip.Log, chip.Part, volts) { IgnoresRails = chip.Setup.IgnoresRails }.CheckInput(pin, levels);
        }

        return isAnalog == vdd.HasValue ? null
            : "Input levels were not checked: " + (isAnalog ? $"that needs {Setting.Vdd}." : $"{Setting.Vdd} needs an analog capture.");
    }

    private void RequireTwoWireTraffic(TwoWirePort port)
    {
        if (Traffic(chip) == trafficBefore)
        {
            throw InputException.In(path, $"no transaction found: no START is followed by a whole byte ({signals}). "
                + (port.WhyNoTransaction is string why ? $"{why}. " : "")
                + $"Check the probes, {Setting.Clk} and {Setting.Dio}; 'htm16xx channels' shows what each channel does.");
        }

        if (!signals.IsVouchedFor && port.IsUnconvincing && !HasDiagnosis())
        {
            throw InputException.In(path, $"the traffic on {signals} could as well be an I2C device's, and the channels' names do not "
                + $"show that it is this chip's. If it is, pass {capture.SettingsFor(signals)}.");
        }
    }

    private bool HasDiagnosis() => Assessment.Of(chip).Findings.Any(finding => finding.Definition.Id is RuleId.BitOrder
        or RuleId.StbPerByte or RuleId.GarbledTraffic);

    private static long Traffic(ChipModel chip) =>
        chip.Port.Transactions + chip.TouchPort.Reads + chip.TouchPort.Width.Failures + chip.Log.CountOf(RuleId.TouchRetry);
}
