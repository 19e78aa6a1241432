using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures.DsView;

public class DsViewReaderTests
{
    [Theory]
    [InlineData(2, 61, 4096)]
    [InlineData(3, 640, 1)]
    [InlineData(3, 600_003, 7)]
    public void Channels_are_read_exactly_across_words_and_blocks(int version, long samples, int blockLength)
    {
        using var scratch = new Scratch();
        long[] borders = [.. new long[] { 1, 63, 64, 128, 129, 524_287, 524_288 }.Where(edge => edge < samples - 1), samples - 1];
        var recorded = Recorded.Noise(new Random(version), 3, samples).With(new Probe("borders", false, borders));
        string path = scratch.Write("a.dsl", Save.Zip(Save.Dsl(recorded, version, blockBytes: 5001)));

        Load.Channels(path, [3, 0, 1, 2], blockLength).Changes.ShouldBe(recorded.Changes(3, 0, 1, 2));
        Load.Channels(path, [3], blockLength).Changes.ShouldBe(recorded.Changes(3));
    }

    [Fact]
    public void A_channel_that_was_switched_off_is_not_offered() =>
        Load.Bus(Save.Zip(Save.Dsl(Recorded.Bus()).Edit("header", "probe0", "probe7 = STB2\nprobe0"))).Pins.Should().Be("STB CLK DIO");

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public void A_range_between_cursors_is_told_from_lost_blocks_by_its_count_of_them(int statedBlocks, bool isRange)
    {
        Recorded range = Recorded.Bus() with { Samples = 64 * ((Recorded.Bus().Samples / 64) + 1) };
        byte[] file = Save.Zip(Save.Dsl(range, blockBytes: 1 << 20)
            .Edit("header", $"total samples = {range.Samples}", $"total samples = 1000448\ntotal blocks = {statedBlocks}"));

        if (!isRange)
        {
            Load.Refusal(() => Load.Bus(file)).Should().Contain("samples in the header");
            return;
        }

        Load.Bus(file).Changes.ShouldBe(range.Changes());
        Load.Bus(file).Notes.Should().ContainSingle().Which.Should().Contain("between cursors");
    }

    [Theory]
    [InlineData("version = 3", "version = 1", "Export it from DSView")]
    [InlineData("device mode = 0", "device mode = 1", "oscilloscope")]
    [InlineData("total samples = ", "total samples = 9", "samples in the header")]
    [InlineData("total samples = ", "total samples = 99999999999", "50 days")]
    [InlineData("total samples", "samples", "no \"total samples\"")]
    public void A_header_that_cannot_be_followed_is_refused(string old, string text, string message) =>
        Load.Refusal(() => Load.Bus(Save.Zip(Save.Dsl(Recorded.Bus()).Edit("header", old, text)))).Should().Contain(message);
}
