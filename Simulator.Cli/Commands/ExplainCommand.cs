using System.CommandLine;
using System.Text.Json;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Vectors;

namespace Htm16xx.Sim.Cli.Commands;

internal sealed class ExplainCommand : ToolCommand
{
    private readonly Argument<string?> name;
    private readonly Option<bool> json;

    public ExplainCommand(Terminal terminal)
        : base(terminal, "explain", "List the rules, or explain one: what, why, an example and the fix.",
            "htm16xx explain read-wait",
            "htm16xx explain")
    {
        name = DeclareArgument<string?>("RULE", "A rule's name.", isOptional: true);
        name.CompletionSources.Add(_ => RuleBook.All.Select(rule => rule.Name));
        name.HelpName = "RULE";
        json = DeclareJson();
    }

    protected override int Execute(ParseResult args)
    {
        Rule? rule = args.GetValue(name) is string typed ? RuleBook.Get(typed) : null;
        if (rule is null && args.GetValue(json))
            Out.WriteJson(writer => writer.Objects(null, RuleBook.All, each => WriteFields(writer, each)));
        else if (rule is null)
            WriteList();
        else if (args.GetValue(json))
            Out.WriteJson(writer => writer.Object(null, () => WriteFields(writer, rule)));
        else
            Write(rule);
        return ExitCode.Fine;
    }

    private static void WriteFields(Utf8JsonWriter json, Rule rule)
    {
        json.WriteString("name", rule.Name);
        json.WriteString("severity", rule.Severity.Word());
        json.WriteString("what", Flags.Spell(rule.What));
        json.WriteString("why", Flags.Spell(rule.Why));
        json.WriteString("example", ExampleOf(rule));
        json.WriteString("fix", Flags.Spell(rule.Fix));
    }

    private static string ExampleOf(Rule rule) =>
        rule.ExampleIsCommand ? rule.Example : $"version {VectorFile.Version}\n{rule.Example}\nexpect finding {rule.Name}";

    private void WriteList()
    {
        foreach (Rule rule in RuleBook.All.OrderByDescending(rule => rule.Severity))
            Out.WriteParagraph($"{rule.Name,-25}{rule.Severity.Word(),-9}", Flags.Spell(rule.What));
    }

    private void Write(Rule rule)
    {
        Out.WriteLine($"{Terminal.Bold(rule.Name)} ({Terminal.For(rule.Severity, rule.Severity.Word())})\n");
        Out.WriteParagraph("What:  ", Flags.Spell(rule.What));
        Out.WriteParagraph("Why:   ", Flags.Spell(rule.Why));
        Out.WriteParagraph("Fix:   ", Flags.Spell(rule.Fix));
        Out.WriteLine(rule.ExampleIsCommand
            ? "\nExample, in the project's repository:"
            : "\nExample, as a vector for 'htm16xx check' or 'htm16xx test':");
        foreach (string line in ExampleOf(rule).Split('\n'))
            Out.WriteLine($"  {line}");
    }
}
