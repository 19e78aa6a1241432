using System.Diagnostics;

namespace Htm16xx.Sim.Tests.Firmware;

/// <summary>The tool as a process: building its runner, and <c>run</c> in a real terminal.</summary>
public sealed class FirmwareProcessTests : IDisposable
{
    private readonly Scratch scratch = new();
    private bool hasTerminal;

    public void Dispose()
    {
        if (hasTerminal)
            Tmux("kill-server");
        scratch.Dispose();
    }

    [Fact]
    public void The_runner_is_built_once_into_a_private_folder()
    {
        Check().Exit.Should().Be(0);

        Check("CC=no-such-compiler").Exit.Should().Be(0);
        Directory.GetFileSystemEntries(scratch.PathOf("htm16xx")).Should().ContainSingle();
        Outside.Run("stat", "-c", "%a", scratch.PathOf("htm16xx")).Out.Should().Be("700\n");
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
        string script = scratch.Write("session", $"""
            stty -g > before
            sh -c 'echo $$ > pid; exec "$@"' - '{Outside.Tool}' run '{Avr.Sketch("counter.elf")}' --chip TM1638 --board led-and-key
            status=$?; stty -g > after; echo "exit $status."; read line
            """);
        Tmux("-f", "/dev/null", "new-session", "-d", "-x", "100", "-y", "50", "-c", scratch.Folder, "bash", script);
        hasTerminal = true;
        WaitFor("\"       0\"").Should().Contain("[1] S1");
        Tmux("send-keys", "1");
        WaitFor("serial: count 1");
        WaitFor("\"       1\"");
        string tool = File.ReadAllText(scratch.PathOf("pid")).Trim();
        string runner = Outside.Run("pgrep", "-P", tool).Lines.Single();

        if (ending == "runner")
            Outside.Run("kill", "-KILL", runner);
        else if (ending is "TERM" or "QUIT" or "HUP")
            Outside.Run("kill", $"-{ending}", tool);
        else
            Tmux("send-keys", ending);

        WaitFor($"exit {exit}.").Should().NotContain("q quits");
        Tmux("display-message", "-p", "#{alternate_on} #{cursor_flag} #{wrap_flag}").Out.Should().Be("0 1 1\n");
        File.ReadAllText(scratch.PathOf("after")).Should().Be(File.ReadAllText(scratch.PathOf("before")));
        Directory.Exists($"/proc/{runner}").Should().BeFalse();
    }

    // These runners are thrown away, so they are not worth optimising.
    private Outcome Check(params string[] variables) => Outside.Run("env",
        [$"XDG_CACHE_HOME={scratch.Folder}", "CFLAGS=-O0", .. variables,
            Outside.Tool, "check", Avr.Counter("atmega328p"), "--chip", "TM1638", "--for", "20ms"]);

    private Outcome Tmux(params string[] args) => Outside.Run("tmux", ["-S", scratch.PathOf("socket"), .. args]);

    private string WaitFor(string text)
    {
        for (var waited = Stopwatch.StartNew(); ; Thread.Sleep(50))
        {
            string screen = Tmux("capture-pane", "-p").Out;
            if (screen.Contains(text, StringComparison.Ordinal))
                return screen;
            Assert.True(waited.Elapsed < TimeSpan.FromSeconds(60), $"The screen never showed {text}:\n{screen}");
        }
    }
}
