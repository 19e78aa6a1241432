using Htm16xx.Sim.Cli;
using Htm16xx.Sim.Cli.Commands;

namespace Htm16xx.Sim.Tests.Cli;

public class ReferenceCommandTests
{
    [Fact]
    public void Chips_lists_41_parts_and_describes_each()
    {
        string[] names = [.. Htm.Run("chips", "--json").Json.EnumerateArray().Select(part => part.GetProperty("name").GetString())];

        names.Should().HaveCount(41).And.OnlyHaveUniqueItems();
        Htm.Run("chips").Lines.Skip(1).Select(line => line.Split(' ')[0]).Should().Equal(names);
        foreach (string name in names)
            Htm.Run("chips", name.ToLowerInvariant()).Out.Should().StartWith(name).And.ContainAll("Pins", "RAM (", "Keys:", "Limits",
                "Assumed");
    }

    [Fact]
    public void A_part_shows_its_pin_numbers_and_key_map() =>
        Htm.Run("chips", "TM1638").Out.Should().MatchRegex(@" 1 K1 +28 STB").And.MatchRegex(@"4 +K3/KS7 +K2/KS7 +K1/KS7 +- +K3/KS8");

    [Fact]
    public void Explain_gives_what_why_example_and_fix_for_every_rule()
    {
        foreach (var rule in RuleBook.All)
            Htm.Run("explain", rule.Name).Out.Should().StartWith(rule.Name).And.ContainAll("What:", "Why:", "Example", "Fix:");
        Htm.Run("explain", "--json").Json.GetArrayLength().Should().Be(RuleBook.All.Count);
    }

    [Fact]
    public void Every_help_ends_with_examples_that_parse()
    {
        var root = Tool.Build(new Terminal(TextWriter.Null, TextWriter.Null, Stream.Null));

        Htm.Run().Out.Should().Contain("Examples:");
        foreach (var command in root.Subcommands.Cast<ToolCommand>())
        {
            Htm.Run(command.Name, "--help")
                .Should().Match<Outcome>(o => o.Exit == 0 && o.Out.Contains("Examples:\n  " + command.Examples[0]));
            foreach (string example in command.Examples)
                root.Parse(example.Split("htm16xx ")[1].Split('>', '|', ')')[0]).Errors.Should().BeEmpty(example);
        }
    }

    [Fact]
    public void The_version_is_printed() => Htm.Run("--version").Out.Should().MatchRegex(@"^\d+\.\d+\.\d+");

    [Theory]
    [InlineData("chek", "Did you mean check?")]
    [InlineData("check", "htm16xx check --help")]
    [InlineData("explain nonsense", "unknown rule")]
    [InlineData("chips --toml", "Name it")]
    [InlineData("completion csh", "bash, zsh or fish")]
    public void A_usage_error_is_exit_2(string line, string message) =>
        Htm.Run(line.Split(' ')).Should().Match<Outcome>(o => o.Exit == 2 && o.Out == "" && o.Error.Contains(message));

    [Theory]
    [InlineData("htm16xx ch", "channels check chips")]
    [InlineData("htm16xx check x.sr --chip TM163", "TM1630 TM1636 TM1637 TM1638 TM1639")]
    [InlineData("htm16xx check x.sr --pow", "--power-on")]
    [InlineData("htm16xx explain read", "read-clock read-wait read-wait-margin")]
    public void Bash_completes_commands_options_and_names(string line, string words) => Outside.Run("bash", "-c", $$"""
        PATH='{{Path.GetDirectoryName(Outside.Tool)}}':$PATH
        {{Htm.Run("completion", "bash").Out}}
        COMP_LINE='{{line}}' COMP_POINT={{line.Length}} COMP_WORDS=({{line}}) COMP_CWORD={{line.Count(c => c == ' ')}}
        _htm16xx
        echo -n "${COMPREPLY[*]}"
        """).Out.Should().Be(words);
}
