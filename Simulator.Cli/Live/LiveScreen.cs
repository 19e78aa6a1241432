namespace Htm16xx.Sim.Cli.Live;

/// <summary>The terminal, taken over until this is disposed: frames go to its second screen, and keys come one by one.</summary>
internal sealed class LiveScreen : IDisposable
{
    // The second screen, no cursor, and no wrapping of long lines.
    private const string Enter = "\e[?1049h\e[?25l\e[?7l";
    private const string Leave = "\e[?7h\e[?25h\e[?1049l";
    private const string Home = "\e[H";
    private const string ClearRestOfLine = "\e[K";
    private const string ClearRestOfScreen = "\e[J";
    private const char CtrlZ = '\x1A';

    private readonly Terminal terminal;
    private readonly IDisposable keyboard;
    private readonly IDisposable screen;
    private string shown = "";

    public LiveScreen(Terminal terminal)
    {
        this.terminal = terminal;
        keyboard = terminal.Modes.KeepKeyboard();

        // Ctrl-C and Ctrl-Z then arrive as keys.
        terminal.Modes.Use(() => Console.TreatControlCAsInput = true);
        screen = terminal.Modes.Set(() => Write(Enter + shown), () => Write(Leave));
    }

    public static bool HasKeyboard => !Console.IsInputRedirected;

    /// <summary>The keys typed since the last call.</summary>
    public List<char> TakeKeys()
    {
        List<char> keys = [];
        terminal.Modes.Use(() =>
        {
            while (Console.KeyAvailable)
                keys.Add(Console.ReadKey(intercept: true).KeyChar);
        });
        if (keys.Contains(CtrlZ))
            terminal.Suspend();
        return keys;
    }

    /// <summary>Replaces what is shown. Lines past the bottom are left out.</summary>
    public void Draw(string frame) => terminal.Modes.Use(() =>
    {
        IEnumerable<string> lines = frame.Split('\n').Take(Console.WindowHeight > 0 ? Console.WindowHeight : int.MaxValue);
        string next = Home + string.Join(ClearRestOfLine + "\r\n", lines) + ClearRestOfScreen;
        if (next != shown)
            Write(next);
        shown = next;
    });

    public void Dispose()
    {
        screen.Dispose();
        keyboard.Dispose();
    }

    private void Write(string text)
    {
        terminal.Out.Write(text);
        terminal.Out.Flush();
    }
}
