using System.Runtime.InteropServices;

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

    private readonly TextWriter output;
    private readonly PosixSignalRegistration[] signals;
    private string shown = "";
    private volatile bool isSignalled;

    public LiveScreen(TextWriter output)
    {
        this.output = output;

        // The process's own handlers take the other two that would end it.
        signals = [PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop), PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Stop)];

        // Ctrl-C and Ctrl-Z then arrive as keys, and cannot leave a shell on this screen.
        Console.TreatControlCAsInput = true;
        output.Write(Enter);
    }

    public static bool HasKeyboard => !Console.IsInputRedirected;

    /// <summary>The keys typed since the last call.</summary>
    public IEnumerable<char> TakeKeys()
    {
        if (isSignalled)
            throw new OperationCanceledException();
        while (Console.KeyAvailable)
            yield return Console.ReadKey(intercept: true).KeyChar;
    }

    /// <summary>Replaces what is shown. Lines past the bottom are left out.</summary>
    public void Draw(string frame)
    {
        IEnumerable<string> lines = frame.Split('\n').Take(Console.WindowHeight > 0 ? Console.WindowHeight : int.MaxValue);
        string next = Home + string.Join(ClearRestOfLine + "\r\n", lines) + ClearRestOfScreen;
        if (next == shown)
            return;
        shown = next;
        output.Write(next);
        output.Flush();
    }

    public void Dispose()
    {
        foreach (PosixSignalRegistration signal in signals)
            signal.Dispose();
        output.Write(Leave);
        output.Flush();
        Console.TreatControlCAsInput = false;
    }

    private void Stop(PosixSignalContext context)
    {
        context.Cancel = true;
        isSignalled = true;
    }
}
