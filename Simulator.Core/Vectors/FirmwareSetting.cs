using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Firmware;

namespace Htm16xx.Sim.Vectors;

/// <summary>A vector's <c>firmware</c> line.</summary>
/// <param name="Path">The ELF or Intel HEX file.</param>
/// <param name="Pairs">What follows it, such as <c>mcu</c> and <c>stb</c>, but for the clock.</param>
/// <param name="ClockHz">Null when it is not given.</param>
internal sealed record FirmwareSetting(string Path, IReadOnlyDictionary<string, string> Pairs, long? ClockHz)
{
    /// <summary>Reads what follows the file's name.</summary>
    public static FirmwareSetting Read(string path, Words words)
    {
        Dictionary<string, string> pairs = [];
        long? clockHz = null;
        while (!words.AtEnd)
        {
            string name = words.Choice("mcu", "clock", "stb", "clk", "dio", "dout", "bin2", "bin3");
            if (name == "clock")
                clockHz = words.Frequency(FirmwareOptions.SlowestClockHz, FirmwareOptions.FastestClockHz);
            else
                pairs[name] = words.Take(name == "mcu" ? "an MCU, such as atmega328p or uno" : "a pin, such as PD7");
        }

        return new FirmwareSetting(path, pairs, clockHz);
    }

    /// <summary>Opens the firmware on the vector's chip. What the user said wins over the line.</summary>
    public FirmwareSource Open(VectorSetup setup, RunOptions options)
    {
        ChipChoice given = options.Chips[0];
        var pins = new ChipChoice
        {
            Stb = given.Stb ?? Pairs.GetValueOrDefault("stb"),
            Clk = given.Clk ?? Pairs.GetValueOrDefault("clk"),
            Dio = given.Dio ?? Pairs.GetValueOrDefault("dio"),
            Dout = given.Dout ?? Pairs.GetValueOrDefault("dout"),
            Bin2 = given.Bin2 ?? Pairs.GetValueOrDefault("bin2"),
            Bin3 = given.Bin3 ?? Pairs.GetValueOrDefault("bin3"),
        };
        return new FirmwareSource(Path, [setup.Plan], options with
        {
            Chips = [pins],
            Firmware = options.Firmware with
            {
                Mcu = options.Firmware.Mcu ?? Pairs.GetValueOrDefault("mcu"),
                ClockHz = options.Firmware.ClockHz ?? ClockHz,
            },
            PowerOn = setup.Chip.PowerOn,
            OneChipFor = "a vector",

            // The vector judges the supply itself.
            Vdd = null,
        });
    }
}
