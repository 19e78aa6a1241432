using System.Runtime.InteropServices;

namespace Htm16xx.Sim.Cli.Platform;

/// <summary>The console and the standard handles of Windows.</summary>
internal static class Windows
{
    public const int BrokenPipe = 109;
    public const int PipeIsClosing = 232;
    public const int PipeNotConnected = 233;

    private const string Kernel = "kernel32.dll";
    private const int StandardInput = -10;
    private const uint Utf8 = 65001;

    // ENABLE_PROCESSED_OUTPUT and ENABLE_VIRTUAL_TERMINAL_PROCESSING.
    private const uint ObeysEscapes = 0x1 | 0x4;

    /// <summary>The handle for what Unix calls descriptor 0, 1 or 2.</summary>
    public static nint HandleOf(int descriptor) => GetStdHandle(StandardInput - descriptor);

    /// <summary>
    /// Makes the console show UTF-8. The code page is the console's own and outlasts the process, as its modes do. One that is already
    /// right is left alone, since an earlier command of a pipeline may have set it, and will put it back.
    /// </summary>
    public static void ShowUtf8(TerminalModes modes)
    {
        uint before = GetConsoleOutputCP();
        if (before != Utf8)
            modes.Set(() => SetConsoleOutputCP(Utf8), () => SetConsoleOutputCP(before));
    }

    /// <summary>False for a console from before Windows 10, which would print the escapes.</summary>
    public static bool TryObeyEscapes(int descriptor, TerminalModes modes)
    {
        nint console = HandleOf(descriptor);
        if (!GetConsoleMode(console, out uint before))
            return false;
        if ((before & ObeysEscapes) != ObeysEscapes)
            modes.Set(() => SetConsoleMode(console, before | ObeysEscapes), () => SetConsoleMode(console, before));
        return GetConsoleMode(console, out uint now) && (now & ObeysEscapes) == ObeysEscapes;
    }

    [DllImport(Kernel, SetLastError = true)]
    public static extern bool WriteFile(nint file, in byte first, int count, out int written, nint overlapped);

    [DllImport(Kernel)]
    private static extern nint GetStdHandle(int which);

    [DllImport(Kernel)]
    private static extern uint GetConsoleOutputCP();

    [DllImport(Kernel)]
    private static extern bool SetConsoleOutputCP(uint codePage);

    [DllImport(Kernel)]
    private static extern bool GetConsoleMode(nint console, out uint mode);

    [DllImport(Kernel)]
    private static extern bool SetConsoleMode(nint console, uint mode);
}
