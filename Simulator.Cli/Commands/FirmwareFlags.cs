using System.CommandLine;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Firmware;

namespace Htm16xx.Sim.Cli.Commands;

/// <summary>The options that say how to run firmware, and what is on the lines that it or a vector drives.</summary>
internal sealed class FirmwareFlags
{
    private readonly Option<string?> mcu, clock, duration;

    public FirmwareFlags(ToolCommand command)
    {
        mcu = command.Declare<string?>("--mcu", "Firmware: its AVR or Arduino board, if the file does not say.", "atmega328p|uno");
        mcu.CompletionSources.Add(_ => McuCatalog.Names);
        clock = command.Declare<string?>("--clock", "Firmware: its clock, if the file does not say.", "16MHz");
        duration = command.Declare<string?>("--for", "Firmware: how long to run it.", "2s");
    }

    public FirmwareOptions Read(ParseResult args) => new()
    {
        Mcu = args.GetValue(mcu),
        ClockHz = args.Frequency(clock, FirmwareOptions.SlowestClockHz, FirmwareOptions.FastestClockHz),
        Duration = args.Time(duration) is not SimTime time ? null
            : time > SimTime.Zero ? time
            : throw OptionValues.Refuse(duration, args.GetValue(duration)!, "a time above zero, such as 2s"),
    };
}
