using System.CommandLine;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Protocols.ThreeWire;

namespace Htm16xx.Sim.Cli.Commands;

/// <summary>The options that say how to read a capture.</summary>
internal sealed class CaptureFlags(ToolCommand command)
{
    private readonly Option<string?> stb =
        command.Declare<string?>("--stb", "STB's channel, by name or number. Found by itself when left out.", "CHANNEL");
    private readonly Option<string?> clk = command.Declare<string?>("--clk", "CLK's channel.", "CHANNEL");
    private readonly Option<string?> dio = command.Declare<string?>("--dio", "DIO's channel, or DIN's.", "CHANNEL");
    private readonly Option<string?> dout = command.Declare<string?>("--dout", "The channel of a separate DOUT (HTM1629F).", "CHANNEL");
    private readonly Option<string?> bin2 = command.Declare<string?>("--bin2", "The touch clock's channel (TM1649).", "CHANNEL");
    private readonly Option<string?> bin3 = command.Declare<string?>("--bin3", "The touch data's channel (TM1649).", "CHANNEL");
    private readonly Option<string?> rate =
        command.Declare<string?>("--sample-rate", "The analyzer's rate, if the file does not give it.", "24MHz");
    private readonly Option<string?> deglitch = command.Declare<string?>("--deglitch", "Drop pulses shorter than this.", "50ns");

    public ChipChoice Pins(ParseResult args, string? chip, string? board) => new()
    {
        Chip = chip,
        Board = board,
        Stb = args.GetValue(stb),
        Clk = args.GetValue(clk),
        Dio = args.GetValue(dio),
        Dout = args.GetValue(dout),
        Bin2 = args.GetValue(bin2),
        Bin3 = args.GetValue(bin3),
    };

    public CaptureOptions Read(ParseResult args, Terminal terminal) => new()
    {
        SampleRateHz = args.Frequency(rate),
        Deglitch = args.ShortTime(deglitch),
        StandardInput = terminal.In,
        Cancellation = terminal.Cancellation,
    };
}
