using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Htm16xx.Sim.Cli.Commands;
using Htm16xx.Sim.Cli.Platform;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Cli;

/// <summary>The command tree, and the one place where a failure becomes a message and an exit code.</summary>
internal static class Tool
{
    public const string OutOfMemory = "htm16xx: out of memory, or of room for another thread. "
        + "Raise the process's limits (ulimit -v and -u), close other programs, or give it less input.";

    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            int exit = Invoke(args, terminal);
            terminal.Out.Flush();
            return exit;
        }
        catch (OperationCanceledException)
        {
            return Fail(terminal, "interrupted.", ExitCode.Interrupted);
        }
        catch (InputException e)
        {
            return Fail(terminal, Flags.Spell(e.Message));
        }
        catch (Exception e) when (Shortage.IsOfMemory(e))
        {
            return Say(terminal, OutOfMemory, ExitCode.CouldNotRun);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return Fail(terminal, $"reading or writing failed: {e.Message} Check the disk and the path.");
        }
        catch (Exception e)
        {
            return Fail(terminal, $"internal error ({e.GetType().Name}: {e.Message}) Please report it with the command and its input.");
        }
    }

    public static Command Build(Terminal terminal)
    {
        var root = new RootCommand("Simulates HTM16xx and TM16xx LED-driver chips, and checks the firmware that drives them.")
        {
            new CheckCommand(terminal),
            new DecodeCommand(terminal),
            new ShowCommand(terminal),
            new LearnCommand(terminal),
            new RunCommand(terminal),
            new WaveCommand(terminal),
            new ReportCommand(terminal),
            new TestCommand(terminal),
            new RecordCommand(terminal),
            new ChannelsCommand(terminal),
            new ChipsCommand(terminal),
            new BoardsCommand(terminal),
            new ExplainCommand(terminal),
            new CompletionCommand(terminal),
        };
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        return root;
    }

    private static int Invoke(string[] args, Terminal terminal)
    {
        const string Suggest = "[suggest:";

        // The parser takes the completion scripts' "[suggest:12]" on trust.
        if (args is [string first, ..] && first.StartsWith(Suggest, StringComparison.Ordinal)
            && !ushort.TryParse(first.AsSpan(Suggest.Length).TrimEnd(']'), out _))
        {
            throw new InputException($"'{first}' is not a command. 'htm16xx --help' lists them.");
        }

        // With response files on, a capture called @x.vcd would be read as a list of arguments.
        Command root = Build(terminal);
        string[] words = terminal.ExpandsWildcards ? Wildcards.Expand(args, root) : args;
        ParseResult parsed = root.Parse(WithCommand(words, root), new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            string error = parsed.UnmatchedTokens is [var extra, ..] && !args.Contains(extra)
                ? $"a wildcard matches more files than this command takes, such as '{extra}'. Name one."
                : Usage.Error(parsed);
            (parsed.CommandResult.Command as ToolCommand)?.OnCouldNotRun(parsed, error);
            throw new InputException(error);
        }

        return parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
    }

    // A file with no command is checked. A word that is no file, and does not look like a path, is a misspelt command.
    private static string[] WithCommand(string[] args, Command root)
    {
        if (args.Length == 0)
            return ["--help"];
        bool IsCommand(string word) => root.Subcommands.Any(command => command.Name == word);
        bool IsInput(string word) =>
            word == "-" || Path.Exists(word) || (word is not (['-' or '[', ..] or "/?" or "/h") && word.AsSpan().ContainsAny("./\\"));
        bool startsWithOption = args[0] is ['-', '-', ..] && !root.Options.Any(option => option.Name == args[0]);
        bool isCheck = startsWithOption ? args.Any(IsInput) && !args.Any(IsCommand) : IsInput(args[0]) && !IsCommand(args[0]);
        return isCheck ? ["check", .. args] : args;
    }

    private static int Fail(Terminal terminal, string message, int exit = ExitCode.CouldNotRun) =>
        Say(terminal, "htm16xx: " + string.Join('\n', message.Split('\n').Select(Ink.Safe)), exit);

    private static int Say(Terminal terminal, string line, int exit)
    {
        try
        {
            terminal.Out.Flush();
        }
        catch (IOException)
        {
            // Standard output may be what failed; the message still has to get out.
        }

        terminal.Error.WriteLine(line);
        return exit;
    }
}
