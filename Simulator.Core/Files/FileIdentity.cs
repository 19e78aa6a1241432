using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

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

    // From Windows' BY_HANDLE_FILE_INFORMATION.
    private const int HandleInformationBytes = 52;
    private const int VolumeOffset = 28;
    private const int IndexOffset = 44;
    private const int StandardInput = -10;

    /// <summary>Whether a <see cref="RealPath"/> is one such as <c>/dev/null</c>, or Windows' <c>NUL</c> and <c>CON</c>.</summary>
    public static bool IsDevice(string realPath) => OperatingSystem.IsWindows()
        ? realPath.StartsWith(@"\\.\", StringComparison.Ordinal)
        : realPath.StartsWith("/dev/", StringComparison.Ordinal) && !realPath.StartsWith("/dev/shm/", StringComparison.Ordinal);

    /// <summary>Whether standard input is redirected from this file.</summary>
    public static bool IsStandardInput(string path)
    {
        if (!OperatingSystem.IsWindows())
            return File.Exists(path) && AreOneFile("/dev/stdin", path);
        using var input = new SafeFileHandle(GetStdHandle(StandardInput), ownsHandle: false);
        return InodeOf(path) is { } inode && inode == IndexOf(input);
    }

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
    /// mean so. No pipe is opened, because that can wait for good.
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

    private static (ulong Device, ulong Inode)? InodeOf(string path) =>
        OperatingSystem.IsLinux() ? InodeOnLinux(path)
        : OperatingSystem.IsWindows() ? InodeOnWindows(path)
        : null;

    private static (ulong Device, ulong Inode)? InodeOnWindows(string path)
    {
        try
        {
            if (IsDevice(Path.GetFullPath(path)) || !File.Exists(path))
                return null;
            using SafeFileHandle file = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return IndexOf(file);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    // Some network drives give every file the index 0.
    private static (ulong Device, ulong Inode)? IndexOf(SafeFileHandle file)
    {
        var information = new byte[HandleInformationBytes];
        if (!GetFileInformationByHandle(file, information))
            return null;
        ulong index = BitConverter.ToUInt64(information, IndexOffset);
        return index == 0 ? null : (BitConverter.ToUInt32(information, VolumeOffset), index);
    }

    private static (ulong Device, ulong Inode)? InodeOnLinux(string path)
    {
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

    [DllImport("kernel32.dll")]
    private static extern bool GetFileInformationByHandle(SafeFileHandle file, [Out] byte[] information);

    [DllImport("kernel32.dll")]
    private static extern nint GetStdHandle(int which);
}
