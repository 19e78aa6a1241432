using Htm16xx.Sim.Cli.Platform;

namespace Htm16xx.Sim.Tests.Cli;

/// <summary>The tool leaves a terminal as it found it. <c>run</c> has its own tests of that.</summary>
public class TerminalTests
{
    [Theory]
    [InlineData("C-d", 0)]
    [InlineData("HUP", 130)]
    [InlineData("C-z", 0)]
    public void A_paste_is_read_and_the_keyboard_is_given_back(string ending, int exit)
    {
        using var screen = new Screen($"""
            tool decode - --chip TM1638 --format hex --radix hex; status=$?
            {(ending == "C-z" ? "mark stopped; read line; fg; status=$?" : "")}
            mark exit $status
            """);
        screen.WaitUntilKeysAreTaken();
        screen.Type("0x8f", "Enter");
        screen.WaitFor("0x8f");

        if (ending == "C-z")
        {
            screen.Type("C-z");
            screen.WaitFor("stopped.");
            screen.ShouldBeAsItWas();
            screen.Type("Enter");
            screen.WaitUntilKeysAreTaken();
        }

        if (ending == "HUP")
            screen.Signal(ending);
        else
            screen.Type("C-d");

        screen.WaitFor($"exit {exit}.").Should().Contain(exit == 0 ? "8F" : "interrupted");
        screen.ShouldBeAsItWas();
    }

    [Fact]
    public void A_closed_pipe_takes_the_progress_bar_away()
    {
        using var screen = new Screen("""
            yes 8F 2>/dev/null | tool decode - --chip TM1638 | { cat > /dev/null <&3 & read line < /dev/tty; kill $!; } 3<&0
            mark ended
            """);
        screen.WaitFor(" s\n");

        screen.Type("C-j");

        screen.WaitFor("ended.").Split('\n').Should().Contain("ended.");
        screen.ShouldBeAsItWas();
    }

    [Fact]
    public void Modes_are_undone_in_reverse_once_each_and_nothing_is_drawn_afterwards()
    {
        var modes = new TerminalModes();
        List<string> done = [];
        IDisposable Set(string name) => modes.Set(() => done.Add("+" + name), () => done.Add("-" + name));
        using (Set("a"))
        using (Set("b"))
        {
            Set("c").Dispose();
            modes.Without(() => done.Add("shell"));
            modes.End();
            modes.Use(() => done.Add("frame"));
        }

        string.Join(' ', done).Should().Be("+a +b +c -c -b -a shell +a +b -b -a");
    }
}
