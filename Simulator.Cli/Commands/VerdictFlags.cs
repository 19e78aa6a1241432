using System.CommandLine;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Cli.Commands;

/// <summary>The options that decide which findings fail a run.</summary>
internal sealed class VerdictFlags
{
    private readonly Option<bool> strict, requireProof;
    private readonly Option<string[]> ignore;

    public VerdictFlags(ToolCommand command)
    {
        strict = command.Declare<bool>("--strict", "Fail on warnings too.");
        requireProof = command.Declare<bool>("--require-proof", "Fail if the capture cannot prove that every timing limit was kept.");
        ignore = command.Declare<string[]>("--ignore", "Leave out a rule's findings. Repeatable.", "RULE");
        ignore.CompletionSources.Add(_ => RuleBook.All.Select(rule => rule.Name));
    }

    /// <summary>Ask before the run, so that a misspelt rule does not cost a long one.</summary>
    public Standard Read(ParseResult args) => new()
    {
        IsStrict = args.GetValue(strict),
        RequiresProof = args.GetValue(requireProof),
        Ignored = [.. (args.GetValue(ignore) ?? []).SelectMany(Names).Select(RuleBook.Get)],
    };

    private static string[] Names(string list) => list.Split(',', StringSplitOptions.RemoveEmptyEntries);
}
