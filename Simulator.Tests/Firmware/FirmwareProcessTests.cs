namespace Htm16xx.Sim.Tests.Firmware;

/// <summary>The tool as a process: building its runner, and <c>run</c> in a real terminal.</summary>
public sealed class FirmwareProcessTests : IDisposable
{
    private readonly Scratch scratch = new();

    private static string RunCounter => $"tool run '{Avr.Sketch("counter.elf")}' --chip TM1638 --board led-and-key";

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_runner_is_built_once_into_a_private_folder()
    {
        Check().Exit.Should().Be(0);

        Check("CC=no-such-compiler").Exit.Should().Be(0);
        Directory.GetFileSystemEntries(scratch.PathOf("htm16xx")).Should().ContainSingle();
        Outside.Run("ls", "-ld", scratch.PathOf("htm16xx")).Out.Should().StartWith("drwx------");
    }

    [Fact]
    public void A_cache_that_others_can_write_to_is_not_used()
    {
        Outside.Run("mkdir", "-m", "777", scratch.PathOf("htm16xx"));

        Check().Exit.Should().Be(0);
        Directory.GetFileSystemEntries(scratch.PathOf("htm16xx")).Should().BeEmpty();
    }

    [Theory]
    [InlineData("CC=no-such-compiler", "no compiler was found")]
    [InlineData("CFLAGS=-nostdinc -isystem /nowhere", "apt-get install")]
    public void Without_its_tools_one_message_says_what_to_install(string variable, string cause)
    {
        Outcome outcome = Check(variable);

        outcome.Exit.Should().Be(2);
        outcome.Error.TrimEnd().Should().Contain(cause).And.Contain("apt-get install libsimavr-dev gcc").And.NotContain("\n");
    }

    [Fact]
    public void The_example_in_plain_C_passes_its_vector_and_its_faulty_twin_is_caught()
    {
        Avr.RequireEmulator();

        Outcome outcome = Outside.Run("env", $"HTM16XX_TOOL={Outside.Tool}", Avr.Example("avr/run"));

        outcome.Exit.Should().Be(0, outcome.ToString());
        outcome.Out.Should().Contain("PASS: 1 passed").And.Contain("bus-contention").And.Contain("tm1638.c:");
    }

    [Fact]
    public void Run_needs_a_terminal() =>
        Htm.Run("run", Avr.Sketch("counter.hex"), "--chip", "TM1638").Error.Should().Contain("run needs a terminal");

    [Theory]
    [InlineData("q", 0)]
    [InlineData("C-c", 0)]
    [InlineData("TERM", 130)]
    [InlineData("QUIT", 130)]
    [InlineData("HUP", 130)]
    [InlineData("runner", 2)]
    public void Run_takes_keys_and_gives_the_terminal_back_however_it_ends(string ending, int exit)
    {
        using var screen = new Screen($"{RunCounter}; mark exit $?");
        screen.WaitFor("\"       0\"").Should().Contain("[1] S1");
        screen.Type("Up", "1");
        screen.WaitFor("serial: count 1");
        screen.WaitFor("\"       1\"");
        string runner = Outside.Run("pgrep", "-P", screen.ToolId).Lines.Single();

        if (ending == "runner")
            Outside.Run("kill", "-KILL", runner);
        else if (ending is "TERM" or "QUIT" or "HUP")
            screen.Signal(ending);
        else
            screen.Type(ending);

        screen.WaitFor($"exit {exit}.").Should().NotContain("q quits");
        screen.ShouldBeAsItWas();
        Outside.Run("kill", "-0", runner).Exit.Should().NotBe(0);
    }

    [Fact]
    public void Run_gives_the_terminal_back_while_it_is_suspended_by_key_or_signal()
    {
        using var screen = new Screen($"{RunCounter}; mark stop 1; read line; fg; mark stop 2; read line; fg; mark exit $?");
        Action[] stops = [() => screen.Type("C-z"), () => screen.Signal("TSTP")];
        screen.WaitFor("\"       0\"");
        for (int count = 1; count <= stops.Length; count++)
        {
            stops[count - 1]();
            screen.WaitFor($"stop {count}.").Should().NotContain("q quits");
            screen.ShouldBeAsItWas();

            screen.Type("Enter");
            screen.WaitFor("q quits");
            screen.Type("Tab");
            screen.WaitFor(count == 1 ? "makes keys tap" : "makes keys latch");
        }

        screen.Type("q");
        screen.WaitFor("exit 0.");
        screen.ShouldBeAsItWas();
    }

    // These runners are thrown away, so they are not worth optimising.
    private Outcome Check(params string[] variables) => Outside.Run("env",
        [$"XDG_CACHE_HOME={scratch.Folder}", "CFLAGS=-O0", .. variables,
            Outside.Tool, "check", Avr.Counter("atmega328p"), "--chip", "TM1638", "--for", "20ms"]);
}
