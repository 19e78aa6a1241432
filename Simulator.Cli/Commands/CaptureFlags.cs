using System.CommandLine;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Captures.Logs;

namespace Htm16xx.Sim.Cli.Commands;

/// <summary>The options that say how to read a capture.</summary>
internal sealed class CaptureFlags(ToolCommand command)
{
    private readonly Option<string[]> stb =
        command.Declare<string[]>("--stb", "STB's channel, by name or number; once for each chip. Found when left out.", "CHANNEL");
    private readonly Option<string[]> clk = command.Declare<string[]>("--clk", "CLK's channel.", "CHANNEL");
    private readonly Option<string[]> dio = command.Declare<string[]>("--dio", "DIO's channel, or DIN's.", "CHANNEL");
    private readonly Option<string[]> dout = command.Declare<string[]>("--dout", "The channel of a separate DOUT (HTM1629F).", "CHANNEL");
    private readonly Option<string[]> bin2 = command.Declare<string[]>("--bin2", "The touch clock's channel (TM1649).", "CHANNEL");
    private readonly Option<string[]> bin3 = command.Declare<string[]>("--bin3", "The touch data's channel (TM1649).", "CHANNEL");
    private readonly Option<string?> rate =
        command.Declare<string?>("--sample-rate", "The analyzer's rate, if the file does not give it.", "24MHz");
    private readonly Option<string?> deglitch = command.Declare<string?>("--deglitch", "Drop pulses shorter than this.", "50ns");
    private readonly Option<string?> radix =
        command.Declare<string?>("--radix", "The radix of a byte log. Worked out when left out.", "hex|dec|bin");
    private readonly Option<string?> bitOrder =
        command.Declare<string?>("--bit-order", "msb reverses the bits of a byte log. Worked out when left out.", "lsb|msb");

    /// <summary>What is said of each chip. An option is given once for all of them, or once for each, in order.</summary>
    public ChipChoice[] Chips(ParseResult args, Option<string[]>? part = null, Option<string[]>? board = null)
    {
        Option<string[]>?[] options = [part, board, stb, clk, dio, dout, bin2, bin3];
        Option<string[]> longest = options.OfType<Option<string[]>>().MaxBy(option => Values(option).Length)!;
        int count = Math.Max(1, Values(longest).Length);
        return [.. Enumerable.Range(0, count).Select(index => new ChipChoice
        {
            Chip = For(part, index),
            Board = For(board, index),
            Stb = For(stb, index),
            Clk = For(clk, index),
            Dio = For(dio, index),
            Dout = For(dout, index),
            Bin2 = For(bin2, index),
            Bin3 = For(bin3, index),
        })];

        string[] Values(Option<string[]>? option) => option is null ? [] : args.GetValue(option) ?? [];

        string? For(Option<string[]>? option, int index) => Values(option) switch
        {
            [] => null,
            [string forAll] => forAll,
            string[] each when each.Length == count => each[index],
            string[] each => throw new InputException($"{option!.Name} is given {each.Length} times, and {longest.Name} {count} times. "
                + "Give each once for all the chips, or once for each."),
        };
    }

    public CaptureOptions Read(ParseResult args, Terminal terminal) => new()
    {
        SampleRateHz = args.Frequency(rate),
        Deglitch = args.ShortTime(deglitch),
        Log = new LogOptions(args.Choice<Radix>(radix), args.Choice<BitOrder>(bitOrder)),
        StandardInput = terminal.In,
        Cancellation = terminal.Cancellation,
    };
}
