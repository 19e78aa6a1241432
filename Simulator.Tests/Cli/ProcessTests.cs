namespace Htm16xx.Sim.Tests.Cli;

/// <summary>What only a real process shows. Each input is endless, so a run that did not stop would be killed by its guard.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_closed_pipe_ends_the_run_quietly() =>
        Shell("yes 8F 2>/dev/null | guarded decode - --chip TM1638 --format hex | head -n 1; echo ${PIPESTATUS[1]}")
            .Should().Be(new Outcome(0, "8F\n141\n", ""));

    [Fact]
    public void A_signal_stops_the_run_and_leaves_no_file() => Shell("""
        yes 8F 2>/dev/null | timeout --foreground -s KILL 120 "$0" wave - --chip TM1638 --signals BUS -o out.vcd &
        while [ -z "$(ls -A)" ] && kill -0 $!; do sleep 0.05; done
        kill -TERM $!; wait $!; echo $?; ls -A
        """).Should().Be(new Outcome(0, "130\n", "htm16xx: interrupted.\n"));

    private Outcome Shell(string script)
    {
        Outside.Find("timeout");
        return Outside.Run("bash", "-c", $"cd '{scratch.Folder}'; guarded() {{ timeout -s KILL 120 \"$0\" \"$@\"; }}\n{script}", Outside.Tool);
    }
}
