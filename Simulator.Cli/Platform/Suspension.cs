using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace Htm16xx.Sim.Cli.Platform;

/// <summary>Ctrl-Z: the shell gets the terminal as it left it, and <c>fg</c> sets the modes again.</summary>
[UnsupportedOSPlatform("windows")]
internal sealed class Suspension : IDisposable
{
    private readonly TerminalModes modes;
    private PosixSignalRegistration registration;

    public Suspension(TerminalModes modes)
    {
        this.modes = modes;
        registration = Register();
    }

    /// <summary>What the terminal would have done, had it not been told to pass Ctrl-Z on as a key.</summary>
    public void SuspendJob() => Suspend(() => Unix.Kill(Unix.OwnProcessGroup, Unix.SuspendSignal));

    public void Dispose() => registration.Dispose();

    private PosixSignalRegistration Register() =>
        PosixSignalRegistration.Create(PosixSignal.SIGTSTP, _ => Suspend(() => Unix.Raise(Unix.SuspendSignal)));

    // With no handler in place, sending the signal stops the process, and returns when it goes on.
    private void Suspend(Func<int> sendSignal) => modes.Without(() =>
    {
        registration.Dispose();
        sendSignal();
        registration = Register();
    });
}
