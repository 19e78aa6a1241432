namespace Htm16xx.Sim.Tests.Cli;

/// <summary>What only a real process shows. No input ends, so a run must stop for another reason.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_closed_pipe_ends_the_run_quietly() =>
        Shell("yes 8F 2>/dev/null | guarded decode - --chip TM1638 --format hex | head -n 1; echo ${PIPESTATUS[1]}")
            .Should().Be(new Outcome(0, "8F\n141\n", ""));

    // More is written than the tool reads ahead, so its output is open by the time of the signal.
    [Theory]
    [InlineData("TERM", 130)]
    [InlineData("HUP", 130)]
    [InlineData("KILL", 137)]
    public void A_signal_stops_the_run_and_leaves_no_file(string signal, int exit)
    {
        Assert.SkipWhen(signal == "KILL" && !OperatingSystem.IsLinux(), "Only Linux has files without a name.");

        Outcome outcome = Shell($$"""
            mkfifo in; mkdir out; export TMPDIR=$PWD/out DOTNET_EnableDiagnostics=0
            "$0" wave - --chip TM1638 --signals BUS -o out/out.vcd <in & tool=$!
            exec 3>in
            echo 8F >&3; yes "$(printf '#%0999d' 0)" 2>/dev/null | head -n 6000 >&3
            kill -{{signal}} $tool; wait $tool 2>/dev/null; echo $?; ls -A out
            """);

        outcome.Should().Be(new Outcome(0, $"{exit}\n", signal == "KILL" ? "" : "htm16xx: interrupted.\n"));
    }

    private Outcome Shell(string script)
    {
        Outside.Find("timeout");
        return Outside.Run(
            "bash", "-c", $"cd '{scratch.Folder}'; guarded() {{ timeout -s KILL 120 \"$0\" \"$@\"; }}\n{script}", Outside.Tool);
    }
}
