using System.Text.Json;

namespace Htm16xx.Sim.Tests.Checking;

public class CorpusTests
{
    public static TheoryData<string, bool> Folders => new() { { "drivers", false }, { "drivers", true }, { "captures", false } };

    [Theory]
    [MemberData(nameof(Folders))]
    public void Every_trace_gives_its_transactions_state_findings_times_and_text(string folder, bool powerOn)
    {
        var entries = JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Outside.Corpus($"{folder}/expected.json")));
        entries.Should().NotBeEmpty();
        foreach (var entry in entries)
        {
            string file = entry.GetProperty("file").GetString();
            using var scope = new FluentAssertions.Execution.AssertionScope(file);
            string[] args = [Outside.Corpus($"{folder}/{file}"), "--chip", entry.GetProperty("chip").GetString(), $"--power-on={powerOn}"];
            Htm.Run(["decode", .. args, "--format", "hex"]).Lines.Should().Equal(Strings(entry, "transactions"));
            Compare(Htm.Run(["check", .. args, "--json"]), entry, textIsPrefix: folder == "captures");
        }
    }

    [Theory]
    [InlineData("saper2_tm1628.vcd", new[] { 1, 2, 8, 3, 4 }, "54321", "")]
    [InlineData("blockthor_tm1628.vcd", new[] { 1, 2, 8, 3, 4, 5, 6 }, " 123456", "DVD")]
    public void A_DVD_panel_reads_right_through_a_board_file(string file, int[] commons, string text, string leds)
    {
        using var scratch = new Scratch();
        string board = scratch.Write("dvd.toml", "version = 1\n" + string.Concat(commons.Select(pin => $"""
            [[digit]]
            common = "SEG{pin}"
            segments = ["GRID1", "GRID2", "GRID3", "GRID4", "GRID5", "GRID6", "GRID7"]

            """)) + "[leds]\nDVD = \"SEG10/GRID1\"\n");

        var panel =
            Htm.Run("check", Outside.Corpus($"drivers/{file}"), "--chip", "TM1628", "--board", board, "--json").Json.GetProperty("panel");

        (panel.GetProperty("text").GetString(), string.Concat(Strings(panel, "leds"))).Should().Be((text, leds));
    }

    private static void Compare(Outcome outcome, JsonElement entry, bool textIsPrefix)
    {
        var (result, state) = (outcome.Json, outcome.Json.GetProperty("state"));
        outcome.Exit.Should().Be(Strings(entry, "errors").Any() ? 1 : 0);
        foreach (var pin in entry.GetProperty("signals").EnumerateObject())
            result.GetProperty("signals").GetProperty(pin.Name).GetString().Should().Be(pin.Value.GetString());
        string.Join(' ',
            state.GetProperty("ram").EnumerateArray().Select(b => b.ValueKind == JsonValueKind.Null ? "--" : $"{b.GetByte():X2}"))
            .Should().Be(entry.GetProperty("ram").GetString());
        state.GetProperty("brightness").GetInt32().Should().Be(entry.GetProperty("brightness").GetInt32());
        Rules(result, "error").Should().BeEquivalentTo(Strings(entry, "errors"));
        Strings(entry, "warnings_include").Except(Rules(result, "warning")).Except(Rules(result, "note")).Should().BeEmpty();
        if (entry.TryGetProperty("min_ns", out var minima))
        {
            foreach (var minimum in minima.EnumerateObject())
                result.GetProperty("timing").GetProperty(minimum.Name).GetProperty("min_ns").GetDouble()
                    .Should().BeApproximately(minimum.Value.GetDouble(), 0.5);
        }

        // No board is given, so the guess is under test too.
        if (entry.TryGetProperty("text", out var text))
        {
            string shown = Fold(result.GetProperty("panel").GetProperty("text").GetString());
            result.GetProperty("panel").GetProperty("board").GetString().Should().Be(entry.GetProperty("board").GetString());
            (textIsPrefix ? shown[..text.GetString().Length] : shown).Should().Be(Fold(text.GetString()));
        }
    }

    private static string Fold(string text) => text.ToUpperInvariant().Replace('O', '0').Replace('S', '5');

    private static IEnumerable<string> Strings(JsonElement parent, string name) =>
        parent.GetProperty(name).EnumerateArray().Select(item => item.GetString());

    private static IEnumerable<string> Rules(JsonElement result, string severity) => result.GetProperty("findings").EnumerateArray()
        .Where(finding => finding.GetProperty("severity").GetString() == severity)
            .Select(finding => finding.GetProperty("rule").GetString());
}
