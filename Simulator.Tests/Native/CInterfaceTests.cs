using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Htm16xx.Sim.Tests.Native;

public sealed class CInterfaceTests : IDisposable
{
    private readonly Scratch scratch = new();

    public CInterfaceTests()
    {
        scratch.Write("clone.toml", "version = 1\nname = \"Clone\"\nbase = \"TM1638\"\n");
        scratch.Write("panel.toml", "version = 1\n[leds]\n\"\u7535\u6e90\" = \"SEG1/GRID1\"\n\"low battery\" = \"SEG2/GRID1\"\n");
    }

    private static string Header => File.ReadAllText(Path.Combine(Outside.Repository, "Simulator.Native", "htm16xx.h"));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_function_does_its_job_and_the_logs_decode()
    {
        ShouldPass("behaviour.c");

        Decode("finished.vcd").Should().Equal("40", "C0 3F 06");
        Decode("destroyed.vcd").Should().Equal("8F");
    }

    [Fact]
    public void Every_mistake_is_an_error_code_that_changes_nothing()
    {
        ShouldPass("errors.c");

        Directory.GetFiles(scratch.Folder).Select(Path.GetFileName)
            .Should().BeEquivalentTo("clone.toml", "panel.toml", "program", "run.vcd");
    }

    [Fact]
    public void The_host_keeps_its_signals_and_can_use_threads_and_children() => ShouldPass("hosting.c");

    [Fact]
    public void Under_a_cap_on_address_space_it_takes_little_and_running_out_is_an_error_code()
    {
        string program = Published.Build(scratch, Source("memory.c"));

        foreach (string cap in (string[])["1000000", "4096", "1024"])
            Published.RunIn(scratch, program, cap).Out.Should().Be("passed\n", "the cap is {0} MiB", cap);

        // Small heaps fill quickly. Under such caps, glibc's arena for the runtime's thread would race the heap for room.
        foreach (string cap in (string[])["300", "200", "130"])
            Published.RunIn(scratch, "MALLOC_ARENA_MAX=1", program, cap, "fill").Out.Should().Be("passed\n", "the cap is {0} MiB", cap);
    }

    // A full heap seldom refuses an object as small as a lambda's, so filling it does not reliably show this.
    [Fact]
    public void No_export_does_anything_before_it_can_catch()
    {
        const int NopOfADebugBuild = 1;
        MethodInfo[] exports = [.. Assembly.Load("libhtm16xx").GetTypes().SelectMany(type => type.GetMethods())
            .Where(method => method.IsDefined(typeof(UnmanagedCallersOnlyAttribute)))];

        exports.Should().HaveSameCount(Functions(Header)).And.OnlyContain(export => export.GetMethodBody()!.ExceptionHandlingClauses
            .Any(clause => clause.Flags == ExceptionHandlingClauseOptions.Clause && clause.TryOffset <= NopOfADebugBuild));
    }

    [Theory]
    [InlineData("behaviour.c")]
    [InlineData("errors.c")]
    public void No_function_is_left_out_of(string program) =>
        Functions(File.ReadAllText(Source(program)) + File.ReadAllText(Source("check.h"))).Should().BeEquivalentTo(Functions(Header));

    [Fact]
    public void The_library_exports_what_the_header_declares()
    {
        IEnumerable<string> exports = Outside.Run("nm", "-D", "--defined-only", Published.Library).Lines
            .Select(line => line.Split(' ', '@')).Where(fields => fields[1] == "T").Select(fields => fields[2]);

        exports.Should().NotBeEmpty().And.BeEquivalentTo(Functions(Header));
    }

    [Fact]
    public void Publishing_gives_the_header_and_a_library_with_its_soname()
    {
        Directory.GetFileSystemEntries(Published.Folder).Select(Path.GetFileName).Should().BeEquivalentTo("libhtm16xx.so", "htm16xx.h");
        File.ReadAllText(Path.Combine(Published.Folder, "htm16xx.h")).Should().Be(Header);
        Outside.Run("readelf", "-d", Published.Library).Out.Should().MatchRegex(@"SONAME.*\[libhtm16xx\.so\]");
    }

    [Theory]
    [InlineData("c++11")]
    [InlineData("c++20")]
    public void The_header_works_from(string standard)
    {
        string source = scratch.Write("user.cpp", """
            #include <htm16xx.h>
            #include <htm16xx.h>
            static_assert(sizeof(htm16xx_options) == 40 && HTM16XX_MS(3000000) == 3000000000000000, "the ABI");
            int main()
            {
                htm16xx_options options = HTM16XX_OPTIONS_INIT;
                htm16xx_chip *chip;
                return htm16xx_create("TM1638", nullptr, &options, &chip) != HTM16XX_OK || htm16xx_destroy(chip) != HTM16XX_OK;
            }
            """);

        Published.BuildAndRun(scratch, source, "g++", standard).Exit.Should().Be(0);
    }

    [Fact]
    public void Each_sample_in_the_manual_prints_what_follows_it()
    {
        string manual = File.ReadAllText(Path.Combine(Outside.Repository, "docs", "c-interface.md"));
        MatchCollection samples = Regex.Matches(manual, "```c\n(.*?)```.*?```text\n(.*?)```", RegexOptions.Singleline);

        samples.Should().NotBeEmpty().And.HaveCount(Regex.Count(manual, "```c\n"));
        foreach (Match sample in samples)
            ShouldPrint(scratch.Write("sample.c", sample.Groups[1].Value), sample.Groups[2].Value);
    }

    private static string Source(string name) => Path.Combine(Outside.Repository, "Simulator.Tests", "Native", name);

    private static string[] Functions(string c) =>
        [.. Regex.Matches(c, @"\b(htm16xx_\w+)\(").Select(call => call.Groups[1].Value).Distinct()];

    private void ShouldPass(string program) => ShouldPrint(Source(program), "passed\n");

    private void ShouldPrint(string source, string expected)
    {
        Outcome outcome = Published.BuildAndRun(scratch, source);
        (outcome.Out + outcome.Error).Should().Be(expected);
        outcome.Exit.Should().Be(0);
    }

    private string[] Decode(string log) => Htm.Run("decode", scratch.PathOf(log), "--chip", "TM1638", "--format", "hex").Lines;
}
