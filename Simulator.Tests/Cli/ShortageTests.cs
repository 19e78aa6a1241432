using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Cli;

/// <summary>The published tool, short of memory or of disk. Only a native one can start under these limits.</summary>
public sealed class ShortageTests : IDisposable
{
    private readonly Scratch scratch = new();

    public ShortageTests()
    {
        Assert.SkipUnless(Outside.IsToolPublished, "HTM16XX_TOOL does not name the output of 'dotnet publish Simulator.Cli -c Release'.");
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The limits are Linux's.");
        var trace = new Trace();
        for (int refresh = 0; refresh < 400; refresh++)
            trace.Send("40", $"C0 {"3F065B4F"[(refresh % 4 * 2)..][..2]} 00 06 00 5B 00 4F 00", "8F").Wait(5_000_000);
        scratch.Write("in.vcd", trace.ToVcd());
        Directory.CreateDirectory(scratch.PathOf("out"));
    }

    public static TheoryData<string> Writers =>
    [
        "report in.vcd --chip TM1638 -o out/made.html",
        "wave in.vcd --chip TM1638 -o out/made.vcd",
        "record in.vcd --chip TM1638 -o out/made.vec",
    ];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Writers))]
    [InlineData("check - < <(cat in.vcd 2>&-)")]
    public void Under_any_cap_on_memory_a_command_works_or_says_so(string command)
    {
        Outcome[] outcomes = [.. ((int[])[64, 72, 80, 96, 112, 128, 160, 200, 256, 400]).Select(cap =>
            Shell($"rm -f out/made.*; ulimit -v {cap * 1024}", command))];

        outcomes[^4..].Should().OnlyContain(outcome => outcome.Exit == 0);
        foreach (Outcome failure in outcomes.Where(outcome => outcome.Exit != 0))
            ShouldSay(failure, "out of memory");
        Directory.GetFileSystemEntries(scratch.PathOf("out")).Select(Path.GetFileNameWithoutExtension).Should().BeSubsetOf(["made"]);
    }

    [Fact]
    public void Filling_the_heap_is_one_message()
    {
        // With its framing lost, a log is held whole, and that takes about 100 MB.
        scratch.Write("in.log", string.Concat(Enumerable.Repeat("40\nC0\n3F\n06\n5B\n4F\n8F\n", 49_000)));

        ShouldFail(Shell("ulimit -v 130000", "report in.log --chip TM1638 -o out/made.html"), "out of memory");
    }

    [Theory]
    [MemberData(nameof(Writers))]
    public void An_output_past_the_limit_on_size_is_one_message(string command) =>
        ShouldFail(Shell("ulimit -f 1", command), "out/made.*: cannot be written: it outgrew the limit on a file's size");

    [Fact]
    public void A_temporary_file_past_the_limit_on_size_is_one_message()
    {
        const string Message = "needs a temporary file in .*out/, which cannot be written: it outgrew the limit.*TMPDIR";
        scratch.Write("in.sr.gz", Save.Gzip(Save.Zip(Save.Sr(Recorded.Noise(new Random(1), 8, 100_000)))));

        ShouldFail(Shell("ulimit -f 1", "check in.sr.gz"), Message);
        ShouldFail(Shell("ulimit -f 1", "check - < <(cat in.vcd; yes '$comment padding $end' 2>&- | head -c 6000000 2>&-)"), Message);
    }

    [Theory]
    [InlineData("check in.vcd")]
    [InlineData("decode in.vcd")]
    [InlineData("show in.vcd")]
    [InlineData("chips")]
    [InlineData("--help")]
    public void A_full_standard_output_is_one_message(string command) =>
        Shell(":", $"{command} >/dev/full").Should().Match<Outcome>(outcome =>
            outcome.Exit == 2 && outcome.Error.EndsWith("No space left on device. Check the disk and the path.\n"));

    private static void ShouldSay(Outcome outcome, string pattern)
    {
        outcome.Error.Should().MatchRegex($"^htm16xx: [^\n]*{pattern}[^\n]*\n$");
        outcome.Exit.Should().Be(2);
    }

    private void ShouldFail(Outcome outcome, string pattern)
    {
        ShouldSay(outcome, pattern);
        Directory.GetFileSystemEntries(scratch.PathOf("out")).Should().BeEmpty();
    }

    private Outcome Shell(string limit, string command) =>
        Outside.Run("bash", "-c", $"cd '{scratch.Folder}'; export TMPDIR=$PWD/out; {limit}; exec \"$0\" {command}", Outside.Tool);
}
