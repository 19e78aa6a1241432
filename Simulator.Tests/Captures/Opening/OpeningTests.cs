using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures.Opening;

public sealed class OpeningTests : IDisposable
{
    // Only so that a test that would hang fails instead.
    private static readonly TimeSpan Hang = TimeSpan.FromSeconds(60);

    private static readonly Recorded Bus = Recorded.Bus(Recorded.Stripped);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static Task<T> Unhung<T>(Func<T> work) => Task.Run(work).WaitAsync(Hang, TestContext.Current.CancellationToken);

    private static Recorded Long(string names) =>
        Recorded.Of(new Trace().Send([.. Enumerable.Repeat(Recorded.Refresh, 300).SelectMany(refresh => refresh)]), names: names);

    [Theory]
    [InlineData("sr", false)]
    [InlineData("sr", true)]
    [InlineData("vcd", false)]
    [InlineData("vcd", true)]
    public void A_format_is_told_by_content_in_a_file_or_on_standard_input_gzipped_or_not(string format, bool gzipped)
    {
        byte[] content = format == "sr" ? Save.Zip(Save.Sr(Bus)) : Save.Vcd(Bus);
        content = gzipped ? Save.Gzip(content) : content;

        Load.Bus(scratch.Write("misnamed.csv", content)).Changes.ShouldBe(Bus.Changes());
        Load.Bus("-", new CaptureOptions { StandardInput = Pipe.Closed(content, pieceBytes: gzipped ? 7 : 301) })
            .Changes.ShouldBe(Bus.Changes());
    }

    [Fact]
    public void A_vector_in_a_pipe_is_told_to_be_a_file()
    {
        using var input = new MemoryStream("# A test\nversion 1\nchip TM1638\nsend 8F\n"u8.ToArray());
        Load.Refusal(() => Load.Bus("-", new CaptureOptions { StandardInput = input })).Should().Contain("a vector must be a file");
    }

    [Fact]
    public async Task A_named_pipe_is_read_once()
    {
        string path = scratch.PathOf("fifo");
        Outside.Run("mkfifo", path).Exit.Should().Be(0);
        var writer = Task.Run(() =>
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            stream.Write(Save.Vcd(Bus));
        }, TestContext.Current.CancellationToken);

        (await Unhung(() => Load.Bus(path))).Changes.ShouldBe(Bus.Changes());
        await writer;
    }

    [Fact]
    public void A_pipe_is_replayed_whole_when_the_bus_shows_only_after_megabytes()
    {
        var late = Recorded.Of(new Trace().Wait(30_000_000).Send(Recorded.Refresh), names: Recorded.Stripped);
        byte[] content = Save.Vcd(late.With(new Decoys(new Random(1), late.Samples).Clock(1)));
        content.Length.Should().BeGreaterThan(4 << 20);

        Load.Bus("-", new CaptureOptions { StandardInput = Pipe.Closed(content) }).Changes.ShouldBe(late.Changes());
    }

    [Theory]
    [InlineData("STB CLK DIO")]
    [InlineData("CS SCK MOSI spare")]
    [InlineData("D0 D1 D2")]
    [InlineData("D0 D1 D2 D3")]
    public async Task A_live_source_gives_its_changes_while_it_is_still_open(string names)
    {
        var recorded = Recorded.Bus(names);
        using var pipe = new Pipe();
        pipe.Feed(Save.Vcd(recorded));

        var changes = await Unhung(() =>
        {
            using var capture = BusCapture.Open("-", new CaptureOptions { StandardInput = pipe });
            capture.IsLive.Should().BeTrue();
            var arrived = new List<PinChange>();
            while (arrived.Count < recorded.Changes().Length)
                arrived.AddRange(capture.NextBlock());
            return arrived.ToArray();
        });

        changes.ShouldBe(recorded.Changes());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(200)]
    [InlineData(100_000)]
    public async Task Cancelling_ends_a_wait_for_standard_input(int bytesGiven)
    {
        using var pipe = new Pipe();
        pipe.Feed([.. Save.Vcd(Bus).Take(bytesGiven)]);
        using var cancel = new CancellationTokenSource(TimeSpan.FromMilliseconds(bytesGiven > 1000 ? 900 : 50));

        var run = () => Unhung(() => Load.Bus("-", new CaptureOptions { StandardInput = pipe, Cancellation = cancel.Token }));

        await run.Should().ThrowAsync<OperationCanceledException>();
    }

    [Fact]
    public void A_long_capture_is_the_same_when_read_ahead_and_can_be_left_or_cancelled_midway()
    {
        var recorded = Long("STB CLK DIO");
        string path = scratch.Write("long.dsl", Save.Zip(Save.Dsl(recorded, blockBytes: 1 << 16)));
        Load.Bus(path).Changes.ShouldBe(recorded.Changes());

        using var cancel = new CancellationTokenSource();
        using var capture = BusCapture.Open(path, new CaptureOptions { Cancellation = cancel.Token });
        for (int read = 0; read < 70_000;)
            read += capture.NextBlock().Length;
        capture.Progress.Should().BeInRange(0.3, 1);
        cancel.Cancel();
        capture.Invoking(each => each.NextBlock().Length).Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void A_fault_met_while_reading_ahead_comes_after_the_changes_before_it()
    {
        var recorded = Long("STB CLK DIO");
        var files = SaveSaleae.Export(recorded);
        BitConverter.TryWriteBytes(files[1].Content.AsSpan(^8), 1e-9);
        using var capture = BusCapture.Open(scratch.WriteFolder(files), new CaptureOptions { Stb = "0", Clk = "1", Dio = "2" });
        var changes = new List<PinChange>();

        Load.Refusal(() =>
        {
            while (capture.NextBlock() is { IsEmpty: false } block)
                changes.AddRange(block);
            return changes;
        }).Should().Contain("backwards");

        changes.Count.Should().BeGreaterThan(80_000);
        changes.ToArray().ShouldBe(recorded.Changes()[..changes.Count]);
    }

    [Fact]
    public void Gzip_cut_at_any_byte_is_refused()
    {
        byte[] packed = Save.Gzip(Save.Vcd(Recorded.Of(new Trace().Send("8F"))));
        for (int length = 2; length < packed.Length; length++)
            Load.Refusal(() => Load.Bus(packed[..length])).Should().Contain("gzip data is cut short", $"{length} bytes are not all");
    }

    [Fact]
    public void Gzip_with_a_bad_CRC_is_refused()
    {
        byte[] packed = Save.Gzip(Save.Vcd(Bus));
        packed[^6] ^= 1;
        Load.Refusal(() => Load.Bus(packed)).Should().Contain("CRC");
    }

    [Fact]
    public void Gzip_in_several_members_or_with_padding_is_read_whole()
    {
        byte[] text = Save.Vcd(Bus);
        Load.Bus([.. Save.Gzip(text[..999]), .. Save.Gzip(text[999..])]).Changes.ShouldBe(Bus.Changes());
        Load.Bus([.. Save.Gzip(text), .. new byte[512]]).Changes.ShouldBe(Bus.Changes());
    }

    [Fact]
    public void A_cut_archive_is_refused() => Load.Refusal(() => Load.Bus(Save.Zip(Save.Sr(Bus))[..^30])).Should().Contain("cut short");

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("\x7F\x01\x05\x01\tData save", "Logic 1 as CSV")]
    [InlineData("<?xml version=\"1.0\"?><settings></settings>\nkvdat\0\0\0", "KingstVIS")]
    [InlineData("BZh91AY", "bzip2 -dc")]
    public void A_file_that_is_not_read_is_refused_with_what_to_do(string start, string message) =>
        Load.Refusal(() => Load.Bus(Save.Text(start))).Should().Contain("capture: ").And.Contain(message);

    [Theory]
    [InlineData("notes.txt", "Unpack it")]
    [InlineData("[Content_Types].xml", "Save the sheet as CSV")]
    public void Another_kind_of_zip_is_refused(string member, string message) =>
        Load.Refusal(() => Load.Bus(Save.Zip([(member, [1])]))).Should().Contain(message);

    [Fact]
    public void A_missing_file_an_unrelated_folder_and_empty_input_are_refused()
    {
        Load.Refusal(() => Load.Bus(scratch.PathOf("absent.sr"))).Should().Contain("absent.sr: no such file");
        Load.Refusal(() => Load.Bus(scratch.Folder)).Should().Contain("is a folder");
        Load.Refusal(() => Load.Bus("-", new CaptureOptions { StandardInput = Stream.Null })).Should()
            .StartWith("standard input: is empty");
    }
}
