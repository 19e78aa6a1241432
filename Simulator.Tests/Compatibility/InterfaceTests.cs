using System.Text.Json;
using System.Text.RegularExpressions;
using Htm16xx.Sim.Tests.Native;

namespace Htm16xx.Sim.Tests.Compatibility;

/// <summary>A program written against the release keeps working. More may be added, and no message or measured value is compared.</summary>
public class InterfaceTests
{
    private const string Prompt = "htm16xx ";

    public static TheoryData<string> Commands => [.. Release.Lines("commands.txt")];

    public static TheoryData<string> JsonOutputs => Release.FilesIn("json");

    [Theory]
    [MemberData(nameof(Commands))]
    public void A_command_line_exits_as_it_did(string line)
    {
        string[] statusAndCommand = line.Split(' ', 2);

        Outcome outcome = Release.Run(statusAndCommand[1]);

        outcome.Exit.Should().Be(int.Parse(statusAndCommand[0]), "{0}", outcome);
    }

    [Fact]
    public void Every_rule_part_and_board_keeps_its_name()
    {
        foreach (string line in Release.Lines("names.txt"))
            Release.Run($"{line} --json").Json.GetProperty("name").GetString().Should().Be(line.Split(' ')[1]);
    }

    [Theory]
    [MemberData(nameof(JsonOutputs))]
    public void Every_JSON_field_is_still_there_with_its_type(string file)
    {
        ILookup<bool, string> isCommand = Release.Lines(file).ToLookup(line => line.StartsWith(Prompt, StringComparison.Ordinal));
        ILookup<string, string> today = isCommand[true].SelectMany(line => Documents(line[Prompt.Length..]))
            .SelectMany(document => Fields("$", document)).ToLookup(field => field.Path, field => field.Type);

        isCommand[false].Should().NotBeEmpty();
        foreach (string[] pathAndTypes in isCommand[false].Select(line => line.Split(' ')))
        {
            string path = pathAndTypes[0];
            string[] types = pathAndTypes[1..];
            today[path].Should().NotBeEmpty("{0} must be there", path);

            // A value that was unknown may have become known.
            if (types is not ["null"])
                today[path].Should().BeSubsetOf(types, "of {0}", path).And.Contain(types.Except(["null"]), "of {0}", path);
        }
    }

    [Fact]
    public void The_columns_of_decode_keep_their_places() =>
        Release.Run("decode inputs/timer.vcd --chip TM1638 --format csv").Lines[0].Split(',')
            .Should().StartWith(Release.Lines("decode.csv")[0].Split(','));

    // The lint build holds these files to the code.
    [Fact]
    public void No_public_member_has_gone()
    {
        string library = Path.Combine(Outside.Repository, "Simulator.Core");
        string[] today = [.. Directory.GetFiles(library, "PublicAPI*.txt").SelectMany(File.ReadLines)];

        today.Should().Contain(Release.Lines("csharp-api.txt")).And.NotContain(line => line.StartsWith("*REMOVED*"));
    }

    [Fact]
    public void A_C_program_built_on_the_old_header_runs_on_the_new_library()
    {
        using var scratch = new Scratch();

        Outcome outcome = Published.BuildAndRun(scratch, Release.PathOf("c/program.c"));

        (outcome.Exit, outcome.Out).Should().Be((0, "passed\n"));
    }

    [Fact]
    public void The_C_program_calls_every_function_of_the_old_header()
    {
        string program = File.ReadAllText(Release.PathOf("c/program.c"));

        Regex.Matches(File.ReadAllText(Release.PathOf("c/htm16xx.h")), @"\bhtm16xx_\w+\(")
            .Should().NotBeEmpty().And.OnlyContain(call => program.Contains(call.Value));
    }

    private static IEnumerable<JsonElement> Documents(string commandLine)
    {
        Outcome outcome = Release.Run(commandLine);
        return commandLine.EndsWith("jsonl", StringComparison.Ordinal)
            ? outcome.Lines.Select(line => JsonSerializer.Deserialize<JsonElement>(line))
            : [outcome.Json];
    }

    private static IEnumerable<(string Path, string Type)> Fields(string path, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => [(path, "object"), .. value.EnumerateObject().SelectMany(one => Fields($"{path}.{one.Name}", one.Value))],
        JsonValueKind.Array => [(path, "array"), .. value.EnumerateArray().SelectMany(each => Fields($"{path}[]", each))],
        JsonValueKind.True or JsonValueKind.False => [(path, "boolean")],
        _ => [(path, value.ValueKind.ToString().ToLowerInvariant())],
    };
}
