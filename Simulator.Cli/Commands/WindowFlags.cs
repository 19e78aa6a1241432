using System.CommandLine;

namespace Htm16xx.Sim.Cli.Commands;

/// <summary><c>--from</c> and <c>--to</c>.</summary>
internal sealed class WindowFlags(ToolCommand command, string window)
{
    private readonly Option<string?> from = command.Declare<string?>("--from", $"The start of {window}.", "10ms");
    private readonly Option<string?> to = command.Declare<string?>("--to", $"The end of {window}. It may pass the capture's end.", "20ms");

    public (SimTime? From, SimTime? To) Read(ParseResult args)
    {
        (SimTime? start, SimTime? end) = (args.Time(from), args.Time(to));
        return end <= start ? throw new InputException($"--to {end} is not after --from {start}. Give the earlier time to --from.")
            : (start, end);
    }
}
