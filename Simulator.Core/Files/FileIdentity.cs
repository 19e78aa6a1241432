using System.Runtime.InteropServices;
using System.Text;

namespace Htm16xx.Sim.Files;

/// <summary>Tells when two names are one file.</summary>
internal static class FileIdentity
{
    // From Linux's statx(2), whose layout is the same on every processor.
    private const int CurrentFolder = -100;
    private const uint WantsInode = 0x100;
    private const int StatxBytes = 256;
    private const int InodeOffset = 32;
    private const int DeviceOffset = 136;

    /// <summary>The full path with every symbolic link followed, those among its folders too.</summary>
    public static string RealPath(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not string folder)
            return full;
        var entry = new FileInfo(Path.Combine(RealPath(folder), Path.GetFileName(full)));
        FileSystemInfo? final = entry.LinkTarget is null ? null : entry.ResolveLinkTarget(returnFinalTarget: true);
        return final is null ? entry.FullName : RealPath(final.FullName);
    }

    /// <summary>
    /// Whether both exist and are one file, as hard links are. Where the system will not say, equal sizes and times are taken to
    /// mean so. Neither is opened, because opening a pipe can wait for good.
    /// </summary>
    public static bool AreOneFile(string one, string other)
    {
        if (InodeOf(one) is { } first && InodeOf(other) is { } second)
            return first == second;
        var a = new FileInfo(RealPath(one));
        var b = new FileInfo(RealPath(other));
        return a.Exists && b.Exists
            && (a.Length, a.LastWriteTimeUtc, a.CreationTimeUtc) == (b.Length, b.LastWriteTimeUtc, b.CreationTimeUtc);
    }

    private static (ulong Device, ulong Inode)? InodeOf(string path)
    {
        if (!OperatingSystem.IsLinux())
            return null;
        var status = new byte[StatxBytes];
        try
        {
            return Statx(CurrentFolder, Encoding.UTF8.GetBytes(path + '\0'), flags: 0, WantsInode, status) == 0
                ? (BitConverter.ToUInt64(status, DeviceOffset), BitConverter.ToUInt64(status, InodeOffset))
                : null;
        }
        catch (Exception e) when (e is EntryPointNotFoundException or DllNotFoundException)
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, uint mask, [Out] byte[] status);
}
