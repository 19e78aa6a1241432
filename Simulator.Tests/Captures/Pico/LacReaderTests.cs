using System.Text;
using System.Text.Json.Nodes;
using Htm16xx.Sim.Captures.Pico;
using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures.Pico;

public class LacReaderTests
{
    private static readonly Recorded Bus = Recorded.Bus();

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(6)]
    public void Each_generation_gives_its_edges_names_and_channel_numbers(int version)
    {
        Loaded loaded = Load.Bus(SavePico.Lac(Bus, version));

        loaded.Changes.ShouldBe(Bus.Changes());
        (loaded.Pins, loaded.Signals.Dio.Index, loaded.Sampling.RateHz).Should().Be(("STB CLK DIO", 4, 10_000_000));
    }

    [Fact]
    public void An_indented_file_with_a_byte_order_mark_reads_the_same() =>
        Load.Bus(Save.Text("\uFEFF" + JsonNode.Parse(SavePico.Lac(Bus)))).Changes.ShouldBe(Bus.Changes());

    [Fact]
    public void Unnamed_channels_count_from_1_as_in_the_program() =>
        Load.Bus(SavePico.Lac(Bus.Named("||"))).Pins.Should().Be("Channel 1 Channel 3 Channel 5");

    [Theory]
    [InlineData(6, "\"Samples\":\"AQ", "\"Samples\":\"!Q", "not base 64")]
    [InlineData(6, "\"Samples\":\"AQ", "\"Samples\":\"Ag", "neither 0 nor 1")]
    [InlineData(6, "CLK\",\"Samples\":\"AQEB", "CLK\",\"Samples\":\"", "where the others have")]
    [InlineData(6, "\"ChannelNumber\":2", "\"ChannelNumber\":0", "listed twice")]
    [InlineData(6, "\"Frequency\":", "\"Frequency\":-", "Frequency is not a whole number")]
    [InlineData(6, "\"LoopCount\":0", "\"LoopCount\":70000", "limit of 65536")]
    [InlineData(6, "null}", "null", "cut off or damaged")]
    [InlineData(5, "[7,", "[7.5,", "sample 0 is not a whole number")]
    public void A_damaged_file_is_refused_with_the_cause(int version, string old, string text, string cause) =>
        Load.Refusal(() => Load.Bus(Save.Text(Encoding.UTF8.GetString(SavePico.Lac(Bus, version)).Replace(old, text))))
            .Should().Contain(cause);

    [Fact]
    public void A_file_past_the_limit_is_refused_unread() =>
        Load.Refusal(() => LacFile.Read("a.lac", Stream.Null, LacFile.MostBytes + 1L)).Should().Contain("limit of 64 MB");
}
