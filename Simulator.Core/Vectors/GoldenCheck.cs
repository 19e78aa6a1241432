using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Vectors;

/// <summary>
/// Runs a capture or firmware against a golden vector, on the vector's part and board. A vector that has firmware of its own is
/// run as it stands, on this build.
/// </summary>
internal static class GoldenCheck
{
    /// <param name="vector">What is expected.</param>
    /// <param name="path">The capture or firmware.</param>
    /// <param name="options">What the user said.</param>
    /// <param name="play">Plays the run to its end, and may show its progress and its notes.</param>
    public static VectorResult Against(Vector vector, string path, RunOptions options, Action<Run> play)
    {
        if (VectorFile.IsVector(path))
            throw InputException.In(path, $"is a vector, and {Setting.Capture} takes a capture. Run it with 'htm16xx test' on its own.");
        if (vector.Setup.Firmware is FirmwareSetting firmware)
            return VectorRun.Run(vector with { Setup = vector.Setup with { Firmware = firmware with { Path = path } } }, options);
        options = options with { PowerOn = vector.Setup.Chip.PowerOn, Vdd = vector.Setup.Vdd, OneChipFor = "a vector" };
        ISource source = FileSource.Open(path, [vector.Setup.Plan], options);
        using var run = new Run(source, options.Capture.Cancellation);
        ChipModel chip = run.Chips[0].Model;
        var comparison = new GoldenComparison(vector, chip, source.Summary.Name, options.Capture.Cancellation);
        chip.Observer = comparison.Observer;
        play(run);
        return comparison.Finish();
    }
}
