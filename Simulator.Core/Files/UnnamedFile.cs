using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Htm16xx.Sim.Files;

/// <summary>Linux's file that has no name until it is given one, so that nothing is left of it however the process ends.</summary>
internal static class UnnamedFile
{
    // From open(2) and linkat(2).
    private const int WriteOnly = 1;
    private const int CloseOnExec = 0x80000;
    private const int Unnamed = 0x400000;
    private const int AnyoneMayReadAndWrite = 0b110_110_110;
    private const int CurrentFolder = -100;
    private const int FollowLink = 0x400;

    // O_DIRECTORY, which differs between processors.
    private static int? InFolder => RuntimeInformation.ProcessArchitecture switch
    {
        Architecture.X64 => 0x10000,
        Architecture.Arm64 => 0x4000,
        _ => null,
    };

    /// <summary>Null where the system or the disk has none, and on any failure: making a named file will say why.</summary>
    public static FileStream? TryCreate(string folder)
    {
        if (!OperatingSystem.IsLinux() || InFolder is not int inFolder || !Directory.Exists("/proc/self/fd"))
            return null;
        try
        {
            int descriptor = Open(Terminated(folder), Unnamed | inFolder | WriteOnly | CloseOnExec, AnyoneMayReadAndWrite);
            return descriptor < 0 ? null : new FileStream(new SafeFileHandle(descriptor, ownsHandle: true), FileAccess.Write, 0);
        }
        catch (Exception e) when (e is EntryPointNotFoundException or DllNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Gives it a name in its folder that nothing has yet.</summary>
    public static void Name(FileStream file, string path)
    {
        string self = FormattableString.Invariant($"/proc/self/fd/{file.SafeFileHandle.DangerousGetHandle()}");
        if (Link(CurrentFolder, Terminated(self), CurrentFolder, Terminated(path), FollowLink) != 0)
            throw new IOException(Marshal.GetLastPInvokeErrorMessage());
    }

    private static byte[] Terminated(string path) => Encoding.UTF8.GetBytes(path + '\0');

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags, int mode);

    [DllImport("libc", EntryPoint = "linkat", SetLastError = true)]
    private static extern int Link(int fromFolder, byte[] from, int toFolder, byte[] to, int flags);
}
