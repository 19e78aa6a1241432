using Htm16xx.Sim.Files;
using Htm16xx.Sim.Firmware;

namespace Htm16xx.Sim.Checking;

/// <summary>Opens a file that is either a capture or firmware.</summary>
internal static class FileSource
{
    /// <param name="path">The file.</param>
    /// <param name="asked">The part, board and setup for each of the options' chips.</param>
    /// <param name="options">What the user said.</param>
    public static ISource Open(string path, IReadOnlyList<ChipPlan> asked, RunOptions options)
    {
        if (FirmwareFile.IsFirmware(path))
            return new FirmwareSource(path, asked, options);
        if (FirmwareSettingIn(options) is not Setting stray)
            return new CaptureSource(path, asked, options);

        // A file that is missing has its own message.
        if (path != "-" && !Path.Exists(path))
            InputFile.Open(path).Dispose();
        throw InputException.In(path, $"{stray} is for firmware, and this is not an ELF or Intel HEX file. Leave it out for a capture.");
    }

    private static Setting? FirmwareSettingIn(RunOptions options) => options switch
    {
        { Firmware.Mcu: not null } => Setting.Mcu,
        { Firmware.ClockHz: not null } => Setting.ClockHz,
        { Firmware.Duration: not null } => Setting.Duration,
        { PullUpOhms: not null } => Setting.PullUpOhms,
        { LinePicofarads: not null } => Setting.LinePicofarads,
        _ => null,
    };
}
