using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Cli;

public class ChannelsCommandTests
{
    private static readonly Recorded Capture = Recorded.Of(new Trace().Send("8F"), names: "a b c").With(new Probe("spare\e", false, [5]));

    private static Outcome Run(byte[] content, params string[] options) =>
        Htm.Piped(new MemoryStream(content), ["channels", "-", .. options]);

    [Fact]
    public void The_table_gives_rate_length_edges_and_pins()
    {
        var outcome = Run(Save.Zip(Save.Sr(Capture)));

        outcome.Exit.Should().Be(0);
        outcome.Lines.Should().Equal(
            "standard input: sigrok session, 10 MHz, 21.9 us long",
            "  #  name         edges  pin",
            "  0  a            2      STB",
            "  1  b            16     CLK",
            "  2  c            2      DIO",
            @"  3  spare\u001B  1",
            "The pins were found by their behaviour.");
    }

    [Fact]
    public void JSON_lists_every_channel_however_many_and_says_why_there_is_no_bus()
    {
        var probes = Enumerable.Range(0, 150).Select(i => new Probe($"n{i}", false, [.. Enumerable.Range(1, i % 7).Select(n => (long)n)]));

        var outcome = Run(Save.Vcd(new Recorded(1_000_000, 11, [.. probes])), "--json");

        outcome.Exit.Should().Be(0);
        outcome.Json.GetProperty("channels").EnumerateArray()
            .Select(each =>
            (each.GetProperty("index").GetInt32(), each.GetProperty("name").GetString(), each.GetProperty("edges").GetInt32()))
            .Should().Equal(Enumerable.Range(0, 150).Select(i => (i, $"n{i}", i % 7)));
        outcome.Json.GetProperty("sample_rate_hz").GetRawText().Should().Be("null");
        outcome.Json.GetProperty("duration_ns").GetDecimal().Should().Be(10_000);
        outcome.Json.GetProperty("why_no_bus").GetString().Should().StartWith("no three channels");
    }

    [Fact]
    public void A_cut_file_or_a_wrong_channel_is_a_failure()
    {
        byte[] file = Save.Zip(Save.Sr(Capture));
        Run(file[..^5]).Should().Match<Outcome>(outcome => outcome.Exit == 2 && outcome.Error.Contains("cut short"));
        Run(file, "--stb", "9").Should().Match<Outcome>(outcome => outcome.Exit == 2 && outcome.Error.Contains("no channel"));
    }
}
