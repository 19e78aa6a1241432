using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;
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
        if (Traffic(chip) == trafficBefore)
            throw InputException.In(path, $"no transaction found: {(chip.Part.IsTwoWire ? WhyNoFrame() : WhyNoStrobe())}");
        if (!signals.IsVouchedFor && TrafficDoubt.About(chip) is string doubt)
        {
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

    private string WhyNoFrame() => $"no START is followed by a whole byte ({signals}). {Advice()}";

    private string WhyNoStrobe()
    {
        const int BitsPerByte = 8;
        if (chip.Port.Clocks.Unchecked >= BitsPerByte && chip.Port.WhyNoTransaction is null)
        {
            return $"STB is already low when the capture starts ({signals}), so its {chip.Port.Clocks.Unchecked} clocks cannot be framed. "
                + (chip.Port.IsInTransaction ? "It is low at the end too: it may be stuck, or never raised by the firmware. " : "")
                + "Capture for longer, or trigger on STB falling and keep some time before the trigger.";
        }

        string touch = signals.Bin2 is null ? "" : ", and BIN2 never clocks a whole word";
        return $"STB is never low for a whole byte of CLK{touch} ({signals}). {Advice()}";
    }

    private string Advice() => (chip.Port.WhyNoTransaction is string why ? $"{why}. " : "")
        + $"Check the probes and {Setting.PinsOf(chip.Part.IsTwoWire)}; 'htm16xx channels' shows what each channel does.";

    private static long Traffic(ChipModel chip) =>
        chip.Port.Transactions + chip.TouchPort.Reads + chip.TouchPort.Width.Failures + chip.Log.CountOf(RuleId.TouchRetry);
}
