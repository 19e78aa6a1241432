using System.Diagnostics.CodeAnalysis;
using System.Text;
using Htm16xx.Sim.Cli.Platform;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Cli;

/// <summary>
/// Ends the process plainly when memory runs out where <see cref="Tool"/> cannot catch it: before a command starts, or on another
/// thread. All that this takes is made beforehand.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The stream holds nothing, and must last as long as any thread.")]
internal sealed class LastResort
{
    private readonly byte[] message = Encoding.UTF8.GetBytes(Tool.OutOfMemory + "\n");
    private readonly StandardStream error = new(StandardStream.Error, () => { });
    private readonly Lock gate = new();

    public LastResort() => AppDomain.CurrentDomain.UnhandledException += (_, unhandled) => End(unhandled.ExceptionObject as Exception);

    /// <summary>Its modes are put back first.</summary>
    public Terminal? Terminal { get; set; }

    private void End(Exception? failure)
    {
        if (!Shortage.IsOfMemory(failure))
            return;

        // Never left, so a second thread that fails says nothing.
        gate.Enter();
        try
        {
            Terminal?.Modes.End();
        }
        finally
        {
            error.Write(message);
            Environment.Exit(ExitCode.CouldNotRun);
        }
    }
}
