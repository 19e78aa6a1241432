using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Htm16xx.Sim.Cli.Commands;

namespace Htm16xx.Sim.Cli;

/// <summary>The usual help, then examples: a command's own, or the first of each command's.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        int exit = usual.Invoke(parseResult);
        Command command = parseResult.CommandResult.Command;
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in (command as ToolCommand)?.Examples
            ?? command.Subcommands.Cast<ToolCommand>().Select(each => each.Examples[0]))
            output.WriteLine($"  {example}");
        return exit;
    }
}
