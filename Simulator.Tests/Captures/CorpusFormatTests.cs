using System.Text.Json;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures;

public class CorpusFormatTests
{
    private static readonly CaptureOptions NoOptions = new();

    [Fact]
    public void Every_sample_gives_its_edge_counts_or_names_the_export_to_use()
    {
        var samples = JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Outside.Corpus("formats/expected.json")));
        samples.Should().NotBeEmpty();
        using var all = new FluentAssertions.Execution.AssertionScope();
        foreach (var sample in samples)
        {
            string path = Outside.Corpus($"formats/{sample.GetProperty("file")}");
            if (path.EndsWith(".logicdata", StringComparison.Ordinal))
            {
                Load.Refusal(() => new ChannelSurvey(path, NoOptions)).Should().Contain("Logic 1").And.Contain("CSV");
                continue;
            }

            var survey = new ChannelSurvey(path, NoOptions);
            survey.Channels.Should().NotBeEmpty(path);
            survey.Chips.Any(chip => chip.FoundByBehaviour).Should().BeFalse($"{path} carries another protocol");
            if (!sample.TryGetProperty("edges", out var edges))
                continue;
            var counted = survey.Channels.ToDictionary(each => $"{each.Channel.Index}", each => each.Edges);
            counted.Should().Contain(edges.Deserialize<Dictionary<string, long>>(), path);
        }
    }

    [Theory]
    [InlineData("drivers/verilog_alangarf.vcd")]
    [InlineData("formats/vcd/wellen_ghdl_alu.vcd")]
    [InlineData("formats/vcd/wellen_nvc_manytypes2.vcd")]
    [InlineData("formats/vcd/wellen_questa-sim_test.vcd")]
    public void Counting_a_wide_dump_in_one_pass_agrees_with_reading_its_channels(string file) =>
        new ChannelSurvey(Outside.Corpus(file), NoOptions).Channels.Select(each => (int)each.Edges)
            .Should().Equal(Load.Everything(Outside.Corpus(file)).Probes.Select(probe => probe.Edges.Length));

    [Theory]
    [InlineData("v3_sent.sal", "v3_sent_digital.csv", new[] { 2 }, new[] { 0 })]
    [InlineData("cap1_bin", "cap1_digital.csv", new[] { 0, 1 }, new[] { 0, 1 })]
    [InlineData("cap1.sal", "cap1_digital.csv", new[] { 0, 1 }, new[] { 0, 1 })]
    public void A_Saleae_file_has_the_times_of_Saleaes_own_CSV(string binary, string csv, int[] channels, int[] columns)
    {
        var expected = Load.Channels(Outside.Corpus($"formats/saleae/{csv}"), columns);
        var loaded = Load.Channels(Outside.Corpus($"formats/saleae/{binary}"), channels);

        // The export stops a little before the capture does.
        loaded.Changes.TakeWhile(change => change.Time <= expected.End).ToArray().ShouldBe(expected.Changes);
        loaded.Sampling.RateHz.Should().Be(expected.Sampling.RateHz);
    }

    [Fact]
    public void An_analog_export_of_a_sine_has_an_edge_for_each_crossing_of_its_middle()
    {
        string path = Outside.Corpus("formats/saleae/cap1_analog_1_downsample4.bin");
        float[] volts = [.. File.ReadAllBytes(path).Skip(48).Chunk(4).Select(bytes => BitConverter.ToSingle(bytes))];
        int crossings = volts.Zip(volts.Skip(1)).Count(pair => pair.First > 2.5 != pair.Second > 2.5);

        var survey = new ChannelSurvey(path, NoOptions);

        survey.Sampling.RateHz.Should().Be(156_250);
        survey.Channels.Single().Edges.Should().BeGreaterThan(100).And.BeCloseTo(crossings, 1);
    }
}
