using System.CommandLine;
using System.CommandLine.Parsing;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Cli;

/// <summary>What to say about a command line that is wrong.</summary>
internal static class Usage
{
    public static string Error(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string? stray = parsed.Tokens.Where(token => token.Type == TokenType.Argument).Select(token => token.Value)
            .FirstOrDefault(value => value.StartsWith("--", StringComparison.Ordinal))
            ?? (parsed.UnmatchedTokens is [var first, ..] ? first : null);
        return stray is null ? $"{parsed.Errors[0].Message} {Help(command)}" : Stray(command, stray);
    }

    public static string Stray(Command command, string word)
    {
        IEnumerable<string> known = command.Subcommands.Select(each => each.Name).Concat(command.Options.Select(option => option.Name));
        return $"'{word}' is not expected here.{Spelling.Suggest(word, known)} {Help(command)}";
    }

    private static string Help(Command command) => $"'htm16xx {(command is RootCommand ? "" : command.Name + " ")}--help' shows the usage.";
}
