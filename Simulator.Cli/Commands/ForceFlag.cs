using System.CommandLine;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Cli.Commands;

/// <summary><c>--force</c>, on the commands that replace their own earlier output unasked.</summary>
internal sealed class ForceFlag(ToolCommand command)
{
    private readonly Option<bool> force = command.Declare<bool>("--force", "Replace the output file even if htm16xx did not write it.");

    public OutputFile Open(ParseResult args, string path, OutputKind kind, IEnumerable<string> inputs) =>
        new(path, kind, inputs, args.GetValue(force), howToForce: "add --force");
}
