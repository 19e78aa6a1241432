namespace Htm16xx.Sim.Tests.Native;

public sealed class ExampleTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_C_driver_passes_its_unit_tests() =>
        Run("examples/c-driver/run").Should().Contain("\"    1638\"").And.EndWith("All tests passed.\n");

    [Fact]
    public void The_C_drivers_tests_fail_when_it_skips_the_wait_before_reading()
    {
        foreach (string file in Directory.GetFiles(InRepository("examples/c-driver")).Append(InRepository("Simulator.Native/library.sh")))
        {
            string text = File.ReadAllText(file).Replace("delay_us(2);", "", StringComparison.Ordinal);
            scratch.Write(Path.Combine("a copy", Path.GetRelativePath(Outside.Repository, file)), text);
        }

        Outside.Find("gcc");
        Outcome outcome = Published.RunIn(scratch, "bash", "a copy/examples/c-driver/run");

        outcome.Exit.Should().Be(1);
        outcome.Out.Should().Contain("FAIL findings").And.Contain("read-wait");
    }

    [Fact]
    public void The_benchmark_runs_dry() => Run("Benchmarks/native/run", "--dry").Should().Contain("ns per pin change");

    [Fact]
    public void A_missing_tool_is_named_by_its_package()
    {
        foreach (string tool in new[] { "bash", "dirname", "readlink", "gcc" })
            scratch.Link(tool, Outside.Find(tool));

        Outcome outcome = Outside.Run("env", $"PATH={scratch.Folder}", InRepository("examples/avr/run"));

        outcome.Exit.Should().Be(2);
        outcome.Error.Should().Contain("apt-get install gcc-avr");
    }

    private static string InRepository(string path) => Path.Combine(Outside.Repository, path);

    private string Run(string script, params string[] args)
    {
        Outcome outcome = Published.RunIn(scratch, [InRepository(script), .. args]);
        Assert.SkipWhen(outcome.Exit == 2 && outcome.Error.Contains("apt-get install", StringComparison.Ordinal), outcome.Error);
        outcome.Exit.Should().Be(0, "it should pass, but: {0}{1}", outcome.Out, outcome.Error);
        return outcome.Out;
    }
}
