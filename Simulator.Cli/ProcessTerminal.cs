using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Htm16xx.Sim.Cli;

/// <summary>The real streams and signals behind a <see cref="Cli.Terminal"/>.</summary>
internal sealed class ProcessTerminal : IDisposable
{
    private const int BrokenPipeSignal = 13;
    private const int FileTooLargeSignal = 25;
    private const nint DefaultAction = 0, Ignore = 1;
    private const int DefaultWidth = 100;

    private readonly CancellationTokenSource cancellation = new();
    private readonly PosixSignalRegistration[] signals;
    private long firstSignalAt;

    public ProcessTerminal()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        bool isDumb = Environment.GetEnvironmentVariable("TERM") == "dumb";
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
            Console.OutputEncoding = utf8;
        Terminal = new Terminal(
            new StreamWriter(Console.OpenStandardOutput(), utf8, 1 << 14) { NewLine = "\n" },
            new StreamWriter(Console.OpenStandardError(), utf8) { NewLine = "\n", AutoFlush = true },
            Console.OpenStandardInput())
        {
            OutIsScreen = !Console.IsOutputRedirected,
            Colour = !Console.IsOutputRedirected && !isDumb && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
            ShowsProgress = !Console.IsErrorRedirected && !isDumb,
            Width = Width,
            Cancellation = cancellation.Token,
        };
        signals = [PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop)];

        if (OperatingSystem.IsWindows())
            return;

        // .NET hides a closed pipe, so a run would go on to its end with no one reading. The system's default ends it quietly.
        SetSignalHandler(BrokenPipeSignal, DefaultAction);

        // Then a write past the size limit fails like any other, and the unfinished file is removed.
        SetSignalHandler(FileTooLargeSignal, Ignore);
    }

    public Terminal Terminal { get; }

    public void Dispose()
    {
        foreach (PosixSignalRegistration signal in signals)
            signal.Dispose();
        cancellation.Dispose();
    }

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetSignalHandler(int signal, nint handler);

    private static int Width() =>
        int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out int columns) && columns > 0 ? columns
        : !Console.IsOutputRedirected && Console.WindowWidth > 0 ? Console.WindowWidth
        : DefaultWidth;

    // The first signal lets the command remove its unfinished file, and a later one ends the process at once.
    // One hard on its heels does not count, because timeout sends each signal twice.
    private void Stop(PosixSignalContext context)
    {
        Interlocked.CompareExchange(ref firstSignalAt, Stopwatch.GetTimestamp(), 0);
        context.Cancel = Stopwatch.GetElapsedTime(firstSignalAt) < TimeSpan.FromSeconds(1);
        cancellation.Cancel();
    }
}
