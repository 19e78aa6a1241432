using System.Diagnostics;

namespace Htm16xx.Sim.Tests.Support;

/// <summary>
/// A real terminal, which tmux keeps, running a script with job control. In the script, <c>tool</c> runs the tool and leaves its process
/// id, and <c>mark WORDS</c> keeps the state of the keyboard and then prints the words.
/// </summary>
internal sealed class Screen : IDisposable
{
    private readonly Scratch scratch = new();

    public Screen(string script)
    {
        Outside.Find("tmux");
        Outside.Find("dash");

        // Unlike bash, dash leaves the terminal as a job left it.
        string session = scratch.Write("session", $$"""
            set -m
            tool() { sh -c 'echo $$ > pid; exec "$@"' - '{{Outside.Tool}}' "$@"; }
            mark() { stty -g > after; echo "$*."; }
            stty -g > before
            {{script}}
            read line
            """);
        Tmux("-f", "/dev/null", "new-session", "-d", "-x", "100", "-y", "50", "-c", scratch.Folder, "dash", session);
    }

    public string ToolId => File.ReadAllText(scratch.PathOf("pid")).Trim();

    public void Type(params string[] keys) => Tmux(["send-keys", .. keys]);

    public void Signal(string name) => Outside.Run("kill", $"-{name}", ToolId);

    /// <summary>Returns the whole screen.</summary>
    public string WaitFor(string text) => Await(() => Tmux("capture-pane", "-p").Out, text);

    public void WaitUntilKeysAreTaken()
    {
        string device = Tmux("display-message", "-p", "#{pane_tty}").Out.Trim();
        Await(() => Outside.Run("sh", "-c", $"stty -a < {device}").Out, "-icanon");
    }

    /// <summary>The screen's modes now, and the keyboard's at the last mark.</summary>
    public void ShouldBeAsItWas()
    {
        const string Modes = "second #{alternate_on} cursor #{cursor_flag} wrap #{wrap_flag} keypad #{keypad_flag}#{keypad_cursor_flag}";
        Tmux("display-message", "-p", Modes).Out.Should().Be("second 0 cursor 1 wrap 1 keypad 00\n");
        File.ReadAllText(scratch.PathOf("after")).Should().Be(File.ReadAllText(scratch.PathOf("before")));
    }

    public void Dispose()
    {
        Tmux("kill-server");
        scratch.Dispose();
    }

    private static string Await(Func<string> look, string text)
    {
        for (var waited = Stopwatch.StartNew(); ; Thread.Sleep(100))
        {
            string seen = look();
            if (seen.Contains(text, StringComparison.Ordinal))
                return seen;
            Assert.True(waited.Elapsed < TimeSpan.FromSeconds(60), $"{text} never came:\n{seen}");
        }
    }

    private Outcome Tmux(params string[] args) => Outside.Run("tmux", ["-S", scratch.PathOf("socket"), .. args]);
}
