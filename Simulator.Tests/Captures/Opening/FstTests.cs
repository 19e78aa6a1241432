using System.Runtime.Versioning;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures.Opening;

public sealed class FstTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("--fastpack")]
    [InlineData("--compress")]
    public void A_waveform_reads_as_the_dump_that_it_was_packed_from(string packing)
    {
        byte[] fst = Packed(packing);

        Load.Bus(fst).Changes.ShouldBe(Recorded.Bus().Changes());
        Load.Bus(Save.Gzip(fst)).Changes.ShouldBe(Recorded.Bus().Changes());
        Load.Bus("-", new CaptureOptions { StandardInput = new MemoryStream(fst) }).Changes.ShouldBe(Recorded.Bus().Changes());
    }

    [Fact]
    public void A_cut_waveform_is_refused()
    {
        byte[] cut = Packed("--fastpack")[..400];

        Load.Refusal(() => Load.Bus(cut)).Should().Contain("fst2vcd could not");
    }

    [Fact]
    public void Without_the_program_the_message_says_what_to_install()
    {
        string program = FstConverter.FindProgram($".{Path.PathSeparator}{scratch.PathOf("")}");

        Load.Refusal(() => Convert(program, CancellationToken.None)).Should().Contain("fst2vcd").And.Contain("Install GTKWave");
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public async Task A_cancelled_conversion_leaves_no_process_and_no_file()
    {
        Assert.SkipWhen(!OperatingSystem.IsLinux(), "The stand-in for fst2vcd is a shell script, and is looked for in /proc.");
        string report = scratch.PathOf("report");
        string program = scratch.Write("fst2vcd",
            $"#!/bin/sh\necho \"$$ $2\" > '{report}.new'\nmv '{report}.new' '{report}'\nexec sleep 600\n");
        File.SetUnixFileMode(program, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        using var stop = new CancellationTokenSource();

        Task converting = Task.Run(() => Convert(program, stop.Token), CancellationToken.None);
        while (!File.Exists(report) && !converting.IsCompleted)
            await Task.Delay(10, TestContext.Current.CancellationToken);
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => converting);
        string[] said = File.ReadAllText(report).TrimEnd().Split(' ', 2);
        Directory.Exists($"/proc/{said[0]}").Should().BeFalse();
        Directory.Exists(Path.GetDirectoryName(said[1])).Should().BeFalse();
    }

    private static MemoryStream Convert(string program, CancellationToken cancellation)
    {
        var vcd = new MemoryStream();
        FstConverter.Convert("a.fst", program, new MemoryStream([0]), vcd, cancellation);
        return vcd;
    }

    private byte[] Packed(string packing)
    {
        Outside.Find("fst2vcd");
        string path = scratch.PathOf("a.fst");
        Outside.Run("vcd2fst", packing, "-v", scratch.Write("a.vcd", Save.Vcd(Recorded.Bus())), "-f", path).Exit.Should().Be(0);
        return File.ReadAllBytes(path);
    }
}
