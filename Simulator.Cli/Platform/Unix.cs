using System.Runtime.InteropServices;

namespace Htm16xx.Sim.Cli.Platform;

/// <summary>The C library of Linux and macOS. None of these calls is variadic, which Arm Macs would pass in another way.</summary>
internal static class Unix
{
    public const int Interrupted = 4;
    public const int BrokenPipe = 32;
    public const int FileTooLargeSignal = 25;
    public const nint Ignore = 1;
    public const int OwnProcessGroup = 0;

    private const int StandardInput = 0;
    private const int AtOnce = 0;
    private const short ReadyToWrite = 4;
    private const int Forever = -1;

    // Room for a struct termios of any system. It is only kept and handed back, so its layout does not matter.
    private const int KeyboardStateBytes = 256;

    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    public static int SuspendSignal => OperatingSystem.IsLinux() ? 20 : 18;

    /// <summary>How the terminal on standard input treats keys: echo, line editing and so on.</summary>
    public static byte[] KeyboardState()
    {
        var state = new byte[KeyboardStateBytes];
        _ = GetAttributes(StandardInput, state);
        return state;
    }

    /// <summary>It fails only when the terminal has gone, and then no longer matters.</summary>
    public static void SetKeyboardState(byte[] state) => _ = SetAttributes(StandardInput, AtOnce, state);

    public static void WaitUntilWritable(int descriptor)
    {
        var request = new PollRequest(descriptor, ReadyToWrite, 0);
        _ = Poll(ref request, 1, Forever);
    }

    [DllImport("libc", EntryPoint = "write", SetLastError = true)]
    public static extern nint Write(int descriptor, in byte first, nint count);

    [DllImport("libc", EntryPoint = "signal")]
    public static extern nint SetSignalHandler(int signal, nint handler);

    [DllImport("libc", EntryPoint = "raise")]
    public static extern int Raise(int signal);

    [DllImport("libc", EntryPoint = "kill")]
    public static extern int Kill(int process, int signal);

    [DllImport("libc", EntryPoint = "tcgetattr")]
    private static extern int GetAttributes(int descriptor, [Out] byte[] state);

    [DllImport("libc", EntryPoint = "tcsetattr")]
    private static extern int SetAttributes(int descriptor, int when, byte[] state);

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    private readonly record struct PollRequest(int Descriptor, short Wanted, short Happened);
}
