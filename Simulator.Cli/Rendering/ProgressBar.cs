using System.Diagnostics;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>A line on standard error that appears once a run has taken a second, on a terminal only, and leaves no trace.</summary>
internal sealed class ProgressBar(Terminal terminal, bool isWanted = true) : IDisposable
{
    private const int Cells = 30;
    private const string ClearLine = "\r\e[K";

    private readonly long started = Stopwatch.GetTimestamp();
    private TimeSpan nextDrawing = TimeSpan.FromSeconds(1);
    private IDisposable? shown;

    /// <param name="share">From 0 to 1, or null when the end is not known.</param>
    /// <param name="simulated">How far the chip has come.</param>
    public void Update(double? share, SimTime simulated)
    {
        if (!isWanted || !terminal.ShowsProgress || Stopwatch.GetElapsedTime(started) < nextDrawing)
            return;
        nextDrawing = Stopwatch.GetElapsedTime(started) + TimeSpan.FromMilliseconds(100);
        shown ??= terminal.Modes.Set(() => { }, () => terminal.Error.Write(ClearLine));
        int filled = (int)(Math.Clamp(share ?? 0, 0, 1) * Cells);
        string bar = share is null ? ""
            : $"[{new string('#', filled)}{new string('.', Cells - filled)}] {Math.Clamp(share.Value, 0, 1) * 100,3:0}%  ";
        terminal.Modes.Use(() => terminal.Error.Write($"{ClearLine}{bar}at {simulated.Picoseconds / 1e12:0.0} s"));
    }

    public void Dispose() => shown?.Dispose();
}
