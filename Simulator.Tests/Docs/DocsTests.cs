using System.Text.RegularExpressions;
using Htm16xx.Sim.Cli;

namespace Htm16xx.Sim.Tests.Docs;

public class DocsTests
{
    public static TheoryData<string> Pages =>
        [.. Directory.GetFiles(InRepository("docs"), "*.md").Select(path => "docs/" + Path.GetFileName(path)), "README.md"];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Commands_that_need_the_readers_own_files_at_least_parse(string page)
    {
        var root = Tool.Build(new Terminal(TextWriter.Null, TextWriter.Null, Stream.Null));
        var commands = Blocks(page, "sh")
            .SelectMany(block => Regex.Matches(block, @"(?:^|\| )htm16xx ([^|>#\n]+)", RegexOptions.Multiline));

        commands.Where(command => root.Parse(command.Groups[1].Value).Errors.Count > 0).Should().BeEmpty();
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Samples_are_tested_code_and_shipped_files(string page)
    {
        static string Squeezed(string text) => Regex.Replace(text, @"\s+", " ").Trim();
        string tested = Squeezed(File.ReadAllText(InRepository("Simulator.Tests/Docs/SampleTests.cs")));

        Blocks(page, "csharp").Where(block => !tested.Contains(Squeezed(block), StringComparison.Ordinal)).Should().BeEmpty();
        Blocks(page, "toml").Except(Directory.GetFiles(InRepository("examples"), "*.toml").Select(File.ReadAllText)).Should().BeEmpty();
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_lead_somewhere(string page) =>
        Regex.Matches(File.ReadAllText(InRepository(page)), @"\]\((?!http)([^)#]+)").Select(link => link.Groups[1].Value)
            .Where(target => !Path.Exists(Path.Combine(Path.GetDirectoryName(InRepository(page)), target))).Should().BeEmpty();

    [Fact]
    public void The_README_lists_every_page() =>
        File.ReadAllText(InRepository("README.md")).Should().ContainAll(Pages.Select(row => row.Data).Where(page => page != "README.md"));

    [Fact]
    public void The_two_wire_page_has_every_assumption() => File.ReadAllText(InRepository("docs/two-wire.md"))
        .Should().Contain(string.Concat(TwoWireAssumptions.All.Select(item => $"| {item.Parts} | {item.Text} |\n")));

    [Fact]
    public void The_model_page_has_every_assumption() => File.ReadAllText(InRepository("docs/model.md"))
        .Should().Contain(string.Concat(Assumptions.All.Select(item => $"| {item.Parts} | {item.Text} |\n")));

    [Fact]
    public void The_checking_page_has_every_rule_at_its_level()
    {
        string[] lines = File.ReadAllLines(InRepository("docs/checking.md"));

        RuleBook.All.Should().OnlyContain(rule =>
            lines.Any(line => line.StartsWith($"| {rule.Severity.Word()} |") && line.Contains($"`{rule.Name}`")));
    }

    private static string InRepository(string path) => Path.Combine(Outside.Repository, path);

    internal static IEnumerable<string> Blocks(string page, string language) =>
        Regex.Matches(File.ReadAllText(InRepository(page)), $"^```{language}\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)
            .Select(block => block.Groups[1].Value);
}
