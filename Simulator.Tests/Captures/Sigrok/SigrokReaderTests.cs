using System.IO.Compression;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures.Sigrok;

public sealed class SigrokReaderTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(2, 2)]
    [InlineData(2, 3)]
    [InlineData(1, 4)]
    [InlineData(2, 5)]
    [InlineData(2, 8)]
    [InlineData(2, 9)]
    public void Any_channels_of_any_sample_width_are_read_exactly(int version, int unitSize)
    {
        var random = new Random(unitSize);
        var recorded = Recorded.Noise(random, 8 * unitSize, 300_000 / unitSize);
        string path = scratch.Write("a.sr", Save.Zip(Save.Sr(recorded, version, unitSize, chunkBytes: 9973)));
        foreach (int blockLength in new[] { 1, 7, 4096 })
        {
            int[] probes = random.GetItems([.. Enumerable.Range(0, 8 * unitSize)], random.Next(1, 9));
            var loaded = Load.Channels(path, probes, blockLength);
            loaded.Changes.ShouldBe(recorded.Changes(probes));
            loaded.End.Picoseconds.Should().Be(recorded.Picoseconds(recorded.Samples - 1));
        }
    }

    [Fact]
    public void Chunks_unpacked_side_by_side_come_out_in_order_with_edges_on_their_borders()
    {
        const int Chunk = 2 << 20;
        var recorded = Recorded.Noise(new Random(1), 2, 7L * Chunk, 1_000_000).With(
            new Probe("borders", true, [Chunk - 1, Chunk, 2 * Chunk, (3 * Chunk) + 1, 6 * Chunk]),
            new Probe("dense", false, [.. Enumerable.Range((4 * Chunk) + 5, 1_100_000).Select(sample => (long)sample)]));
        var members = Save.Sr(recorded, chunkBytes: Chunk);

        var changes = Load.Channels(scratch.Write("a.sr", Save.Zip(members)), [0, 1, 2, 3]).Changes;

        foreach (var (bit, probe) in recorded.Probes.Index())
        {
            var read = Probe.From(probe.Name, changes, 1UL << bit, picoseconds => picoseconds / 1_000_000);
            (read.StartsHigh, read.Edges.SequenceEqual(probe.Edges)).Should().Be((probe.StartsHigh, true), probe.Name);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Analog_channels_are_thresholded_and_give_their_levels(int logicProbes)
    {
        var recorded = Recorded.Bus(Recorded.Stripped);
        using var capture =
            BusCapture.Open(scratch.Write("a.sr", Save.Zip(Save.AnalogSr(recorded, logicProbes, high: 3.3f))), new CaptureOptions());

        capture.ReadAll().ShouldBe(recorded.Changes());
        capture.LevelsOf(capture.Signals.Dio).Value.LowestHigh.Volts.Should().BeApproximately(3.3, 0.001);
        capture.LevelsOf(capture.Signals.Stb).HasValue.Should().Be(logicProbes == 0);
    }

    [Fact]
    public void Without_a_rate_times_are_made_up_until_one_is_given()
    {
        var recorded = Recorded.Bus();
        byte[] file = Save.Zip(Save.Sr(recorded).Edit("metadata", "samplerate=10 MHz\n", ""));

        var untimed = Load.Bus(file);
        untimed.Sampling.Should().Be(Sampling.Untimed);
        untimed.Changes.ShouldBe((recorded with { RateHz = 1_000_000 }).Changes());
        untimed.Notes.Should().ContainSingle().Which.Should().Contain("--sample-rate");
        Load.Bus(file, new CaptureOptions { SampleRateHz = 10_000_000 }).Changes.ShouldBe(recorded.Changes());
    }

    [Fact]
    public void Without_a_unit_size_the_number_of_probes_gives_it()
    {
        var recorded = Recorded.Noise(new Random(2), 11, 5000);
        string path = scratch.Write("a.sr", Save.Zip(Save.Sr(recorded, unitSize: 2).Edit("metadata", "unitsize=2\n", "")));
        Load.Channels(path, [10, 0]).Changes.ShouldBe(recorded.Changes(10, 0));
    }

    [Fact]
    public void A_probe_that_no_sample_holds_is_left_out_with_a_note()
    {
        var loaded = Load.Bus(Save.Zip(Save.Sr(Recorded.Bus()).Edit("metadata", "probe3", "probe9=STB2\nprobe3")));
        loaded.Pins.Should().Be("STB CLK DIO");
        loaded.Notes.Should().ContainSingle().Which.Should().Contain("too narrow");
    }

    [Theory]
    [InlineData(1000, "logic-1-2")]
    [InlineData(2 << 20, "logic-1-4")]
    public void A_changed_sample_fails_the_CRC_of_its_chunk(int chunkBytes, string chunk)
    {
        var members = Save.Sr(Recorded.Bus() with { Samples = 5L * Math.Max(chunkBytes, 1000) }, chunkBytes: chunkBytes);
        byte[] file = Save.Zip(members, CompressionLevel.NoCompression);
        file[file.AsSpan().IndexOf(Save.Text(chunk)) + 100] ^= 0x80;

        Load.Refusal(() => Load.Bus(file)).Should().Contain($"{chunk} fails its CRC check");
    }

    [Theory]
    [InlineData("version", "2", "3", "version other than 1 and 2")]
    [InlineData("metadata", "probe3", "probe1025", "limit of 1024 channels")]
    [InlineData("metadata", "unitsize=1", "unitsize=999999", "limit of 1024 channels")]
    [InlineData("metadata", "unitsize=1", "unitsize=0", "unitsize of 0")]
    [InlineData("metadata", "unitsize=1", "unitsize=x", "\"unitsize\" that is not a number")]
    [InlineData("metadata", "unitsize=1", "unitsize=127", "ends inside a sample")]
    [InlineData("metadata", "logic-1", "logic-2", "holds no samples")]
    public void Impossible_settings_are_refused(string member, string old, string text, string message) =>
        Load.Refusal(() => Load.Bus(Save.Zip(Save.Sr(Recorded.Bus()).Edit(member, old, text)))).Should().Contain(message);

    [Fact]
    public void A_missing_chunk_is_refused() =>
        Load.Refusal(() => Load.Bus(Save.Zip(Save.Sr(Recorded.Bus()).Where(member => member.Name != "logic-1-2")))).Should()
            .Contain("logic-1-2 is missing");

    [Fact]
    public void Oversized_settings_are_refused() =>
        Load.Refusal(() => Load.Bus(Save.Zip([("metadata", new byte[CaptureLimits.MetadataBytes + 1])]))).Should().Contain("limit of 4 MB");

    [Fact]
    public void A_span_past_the_limit_is_refused() =>
        Load.Refusal(() => Load.Bus(Save.Zip(Save.Sr(Recorded.Bus() with { Samples = 4_400_000, RateHz = 1 }, version: 1)))).Should()
            .Contain("50 days");

    [Fact]
    public void A_session_written_by_sigrok_reads_as_sigrok_exports_it()
    {
        string session = scratch.PathOf("demo.sr"), vcd = scratch.PathOf("demo.vcd");
        Outside.Run("sigrok-cli", "-d", "demo:logic_channels=12:analog_channels=0", "--samples", "3000", "-o", session).Exit.Should().Be(0);
        Outside.Run("sigrok-cli", "-i", session, "-O", "vcd", "-o", vcd).Exit.Should().Be(0);

        Load.Channels(session, [11, 0, 5]).Changes.Should().HaveCountGreaterThan(100).And.Equal(Load.Channels(vcd, [11, 0, 5]).Changes);
    }
}
