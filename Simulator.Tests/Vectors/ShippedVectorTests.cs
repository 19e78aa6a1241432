using Htm16xx.Sim.Vectors;

namespace Htm16xx.Sim.Tests.Vectors;

public class ShippedVectorTests
{
    private static readonly string Folder = Path.Combine(Outside.Repository, "vectors");

    public static TheoryData<string> Files => [.. VectorSearch.Find(Folder).Select(path => Path.GetRelativePath(Folder, path))];

    public static TheoryData<string> Rules => [.. RuleBook.All.Select(rule => rule.Name)];

    [Theory]
    [MemberData(nameof(Files))]
    public void A_vector_passes(string file)
    {
        var outcome = Htm.Run("test", Path.Combine(Folder, file));

        Assert.True(outcome.Exit == 0, outcome.Out + outcome.Error);
    }

    [Fact]
    public void Every_part_and_every_rule_has_a_vector()
    {
        foreach (var part in PartCatalog.All)
            File.ReadAllLines(Path.Combine(Folder, "parts", part.Name.ToLowerInvariant() + ".vec")).Should().Contain($"chip {part.Name}");
        foreach (var rule in RuleBook.All.Where(rule => !rule.ExampleIsCommand))
            File.ReadAllText(Path.Combine(Folder, "rules", rule.Name + ".vec")).Should().Contain($"expect finding {rule.Name}");
    }

    [Theory]
    [MemberData(nameof(Rules))]
    public void The_example_that_explain_prints_triggers_its_rule(string rule)
    {
        if (RuleBook.Get(rule) is { ExampleIsCommand: true, Example: string command })
        {
            Htm.Run("explain", rule).Out.Should().Contain(command);
            Htm.Run([.. command.Split(' ').Skip(1).Select(word => word.Contains('/') ? Path.Combine(Outside.Repository, word) : word)])
                .Out.Should().Contain($" {rule}: ");
            return;
        }

        using var scratch = new Scratch();
        string path = scratch.Write("example.vec",
            string.Join('\n', Htm.Run("explain", rule).Lines.SkipWhile(line => !line.StartsWith("Example")).Skip(1)));

        var outcome = Htm.Run("test", path);

        Assert.True(outcome.Exit == 0, outcome.Out + outcome.Error);
        Htm.Run("check", path, "--json").Json.GetProperty("findings").EnumerateArray()
            .Select(finding => finding.GetProperty("rule").GetString()).Should().Contain(rule);
    }
}
