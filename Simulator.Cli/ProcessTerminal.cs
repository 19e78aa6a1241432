using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Text;
using Htm16xx.Sim.Cli.Platform;

namespace Htm16xx.Sim.Cli;

/// <summary>
/// The real streams and signals behind a <see cref="Cli.Terminal"/>. Every signal that ends a process, and a closed pipe, cancels the
/// command, which then removes its unfinished files as it would after any failure.
/// </summary>
internal sealed class ProcessTerminal : IDisposable
{
    private const int DefaultWidth = 100;
    private const int OutputBufferChars = 1 << 14;

    // A signal hard on the heels of the first does not count as a second, because timeout sends each twice.
    private static readonly TimeSpan SameSignal = TimeSpan.FromSeconds(1);

    // A terminal that takes no output, as after Ctrl-S, must not keep a second signal from ending the process.
    private static readonly TimeSpan LongestUndoing = TimeSpan.FromMilliseconds(500);

    private static readonly TimeSpan LongestCleaningUp = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource cancellation = new();
    private readonly TerminalModes modes = new();
    private readonly List<IDisposable> handlers = [];
    private readonly StandardStream error;
    private long firstSignalAt;
    private volatile bool hasLostReader;

    public ProcessTerminal()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        error = new StandardStream(StandardStream.Error, EndQuietly);
        bool obeysEscapes = Environment.GetEnvironmentVariable("TERM") != "dumb";
        var plain = new Terminal(
            new StreamWriter(new StandardStream(StandardStream.Output, EndQuietly), utf8, OutputBufferChars) { NewLine = "\n" },
            new StreamWriter(error, utf8) { NewLine = "\n", AutoFlush = true },
            OperatingSystem.IsWindows() || Console.IsInputRedirected ? Console.OpenStandardInput() : new TypedInput(modes))
        {
            OutIsScreen = !Console.IsOutputRedirected,
            Colour = !Console.IsOutputRedirected && obeysEscapes && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
            ShowsProgress = !Console.IsErrorRedirected && obeysEscapes,
            Width = Width,
            Modes = modes,
            Cancellation = cancellation.Token,
        };
        foreach (PosixSignal signal in new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT })
            handlers.Add(PosixSignalRegistration.Create(signal, Stop));
        Terminal = OperatingSystem.IsWindows() ? OnWindows(plain) : OnUnix(plain);
    }

    public Terminal Terminal { get; }

    /// <summary>Ends the process if its pipe was closed, since the command's own exit code then means nothing.</summary>
    public void Dispose()
    {
        modes.End();
        foreach (IDisposable handler in handlers)
            handler.Dispose();
        if (hasLostReader)
            Environment.Exit(ExitCode.ClosedPipe);
    }

    private static int Width() =>
        int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out int columns) && columns > 0 ? columns
        : !Console.IsOutputRedirected && Console.WindowWidth > 0 ? Console.WindowWidth
        : DefaultWidth;

    private Terminal OnWindows(Terminal plain)
    {
        if (!Console.IsOutputRedirected || !Console.IsErrorRedirected)
            Windows.ShowUtf8(modes);
        return plain with
        {
            Colour = plain.Colour && Windows.TryObeyEscapes(StandardStream.Output, modes),
            ShowsProgress = plain.ShowsProgress && Windows.TryObeyEscapes(StandardStream.Error, modes),
            ExpandsWildcards = true,
        };
    }

    [UnsupportedOSPlatform("windows")]
    private Terminal OnUnix(Terminal plain)
    {
        // Then a write past the size limit fails like any other, and the unfinished file is removed.
        Unix.SetSignalHandler(Unix.FileTooLargeSignal, Unix.Ignore);
        if (Console.IsInputRedirected && Console.IsOutputRedirected && Console.IsErrorRedirected)
            return plain;

        // At its first use, .NET's console switches a terminal's keypad to application mode, and never back. This type has no such mode.
        Environment.SetEnvironmentVariable("TERM", "ansi");
        var suspension = new Suspension(modes);
        handlers.Add(suspension);
        return plain with { Suspend = suspension.SuspendJob };
    }

    private void EndQuietly()
    {
        hasLostReader = true;
        modes.End();
        error.Mute();
        cancellation.Cancel();
    }

    // The first signal lets the command remove its unfinished file, and a later one ends the process at once.
    private void Stop(PosixSignalContext context)
    {
        Interlocked.CompareExchange(ref firstSignalAt, Stopwatch.GetTimestamp(), 0);
        context.Cancel = Stopwatch.GetElapsedTime(firstSignalAt) < SameSignal;
        cancellation.Cancel();
        if (!context.Cancel)
            Task.Run(modes.End).Wait(LongestUndoing);

        // When its window is closed, Windows ends the process as soon as this returns.
        if (OperatingSystem.IsWindows() && context.Signal is (PosixSignal.SIGHUP or PosixSignal.SIGTERM))
            Thread.Sleep(LongestCleaningUp);
    }
}
