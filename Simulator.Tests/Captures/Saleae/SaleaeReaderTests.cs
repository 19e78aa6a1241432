using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures.Saleae;

public sealed class SaleaeReaderTests : IDisposable
{
    private const int FirstChunk = 51;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_capture_is_read_exactly_with_edges_on_chunk_borders_and_runs_of_any_length(int version)
    {
        const long Chunk = 40_000_000;
        var recorded = Recorded.Noise(new Random(version), 3, 5 * Chunk)
            .With(new Probe("borders", true, [1, 65, 130, Chunk, (2 * Chunk) - 1, 4 * Chunk]));

        var loaded =
            Load.Channels(scratch.Write("a.sal", Save.Zip(SaveSaleae.Sal(recorded, version, Chunk))), [3, 2, 1, 0], blockLength: 5);

        loaded.Changes.ShouldBe(recorded.Changes(3, 2, 1, 0));
        loaded.Sampling.RateHz.Should().Be(24_000_000);
    }

    [Fact]
    public void A_trimmed_capture_gives_all_that_its_chunks_hold() =>
        Load.Bus(Save.Zip(SaveSaleae.Sal(Recorded.Bus(), trim: (800, 1500)))).Changes.ShouldBe(Recorded.Bus().Changes());

    [Theory]
    [InlineData(8, 4, "Export Raw Data")]
    [InlineData(FirstChunk + 7, 0x80, "time running backwards at byte 67")]
    [InlineData(FirstChunk + 8, 0, "passes the end of its chunk")]
    [InlineData(FirstChunk + 9, 9, "runs do not fill")]
    [InlineData(FirstChunk - 8, 1, "goes on after its last chunk")]
    [InlineData(FirstChunk - 8, 99, "cut short")]
    public void A_capture_of_another_layout_or_with_impossible_chunks_is_refused(int offset, byte value, string message)
    {
        var members = SaveSaleae.Sal(Recorded.Bus());
        members.Single(member => member.Name == "digital-1.bin").Content[offset] = value;
        Load.Refusal(() => Load.Bus(Save.Zip(members))).Should().Contain("digital-1.bin").And.Contain(message);
    }

    [Theory]
    [InlineData(0, "")]
    [InlineData(1, "")]
    [InlineData(0, "digital_1.bin")]
    public void An_export_is_read_from_its_folder_or_from_any_one_file(int version, string file)
    {
        var recorded = Recorded.Of(new Trace { Low = 1030, High = 1111 }.Send(Recorded.Refresh), 24_000_000);
        using var capture =
            BusCapture.Open(Path.Combine(scratch.WriteFolder(SaveSaleae.Export(recorded, version)), file), new CaptureOptions());

        capture.ReadAll().ShouldBe(recorded.Changes());
        (capture.Sampling.RateHz, capture.RateIsInferred).Should().Be((24_000_000, version == 0));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void An_analog_export_is_thresholded(int version)
    {
        var loaded = Load.Bus(scratch.WriteFolder(SaveSaleae.AnalogExport(Recorded.Bus(), version)));
        loaded.Changes.ShouldBe(Recorded.Bus().Changes());
        loaded.Sampling.RateHz.Should().Be(10_000_000);
    }

    [Fact]
    public void Digital_channels_are_preferred_to_their_analog_twins() =>
        Load.Bus(scratch.WriteFolder([.. SaveSaleae.AnalogExport(Recorded.Bus()), .. SaveSaleae.Export(Recorded.Bus())]))
            .Pins.Should().Be("Channel 0 Channel 1 Channel 2");

    [Theory]
    [InlineData(1e-9, "time running backwards")]
    [InlineData(double.NaN, "not a number")]
    [InlineData(1e9, "50 days")]
    public void An_export_with_an_impossible_time_is_refused(double seconds, string message)
    {
        var files = SaveSaleae.Export(Recorded.Bus());
        BitConverter.TryWriteBytes(files[2].Content.AsSpan(^8), seconds);
        Load.Refusal(() => Load.Bus(scratch.WriteFolder(files))).Should().Contain("digital_2.bin").And.Contain(message);
    }

    [Fact]
    public void A_cut_export_is_refused_with_the_place()
    {
        var files = SaveSaleae.Export(Recorded.Bus());
        files[1] = (files[1].Name, files[1].Content[..100]);
        Load.Refusal(() => Load.Bus(scratch.WriteFolder(files))).Should().Contain("digital_1.bin: is cut short at byte 100");
    }
}
