using System.CommandLine;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Firmware;

namespace Htm16xx.Sim.Cli.Commands;

/// <summary>The options that say how to run firmware, and what is on the lines that it or a vector drives.</summary>
internal sealed class FirmwareFlags
{
    private readonly Option<string?> mcu, clock, duration, pullUp, capacitance;

    public FirmwareFlags(ToolCommand command)
    {
        mcu = command.Declare<string?>("--mcu", "Firmware: its AVR or Arduino board, if the file does not say.", "atmega328p|uno");
        mcu.CompletionSources.Add(_ => McuCatalog.Names);
        clock = command.Declare<string?>("--clock", "Firmware: its clock, if the file does not say.", "16MHz");
        duration = command.Declare<string?>("--for", "Firmware: how long to run it.", "2s");
        pullUp = command.Declare<string?>("--pull-up", "Firmware and vectors: the resistor on each line.", "10k|none");
        capacitance = command.Declare<string?>("--capacitance", "Firmware and vectors: the capacitance of each line.", "100pF");
    }

    public FirmwareOptions Read(ParseResult args) => new()
    {
        Mcu = args.GetValue(mcu),
        ClockHz = args.Frequency(clock, FirmwareOptions.SlowestClockHz, FirmwareOptions.FastestClockHz),
        Duration = args.Time(duration) is not SimTime time ? null
            : time > SimTime.Zero ? time
            : throw OptionValues.Refuse(duration, args.GetValue(duration)!, "a time above zero, such as 2s"),
    };

    public double? PullUpOhms(ParseResult args) => args.GetValue(pullUp) is not string text ? null
        : LineQuantity.Ohms(text) ?? throw OptionValues.Refuse(pullUp, text, LineQuantity.WantedPullUp);

    public double? LinePicofarads(ParseResult args) => args.GetValue(capacitance) is not string text ? null
        : LineQuantity.Picofarads(text) ?? throw OptionValues.Refuse(capacitance, text, LineQuantity.WantedCapacitance);
}
