using System.CommandLine;

namespace Htm16xx.Sim.Cli;

/// <summary>The command tree, and the one place where a failure becomes a message and an exit code.</summary>
internal static class Tool
{
    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Simulates HTM16xx and TM16xx LED-driver chips and checks the firmware that drives them.");
        try
        {
            return root.Parse(args).Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }
        catch (InputException e)
        {
            terminal.Error.WriteLine($"htm16xx: {e.Message}");
            return ExitCode.CouldNotRun;
        }
    }
}
