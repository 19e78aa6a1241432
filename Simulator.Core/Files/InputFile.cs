using System.Text;

namespace Htm16xx.Sim.Files;

/// <summary>Opens users' files, turning the system's refusals into messages.</summary>
internal static class InputFile
{
    // What Windows says of a name that no file can have, such as a wildcard that matched nothing.
    private const int InvalidName = unchecked((int)0x8007007B);

    /// <summary>An unbuffered stream: every caller reads in large blocks.</summary>
    public static FileStream Open(string path)
    {
        if (Directory.Exists(path))
            throw InputException.In(path, "is a folder. Give the path of a file.");
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0, FileOptions.SequentialScan);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException or { HResult: InvalidName })
        {
            throw InputException.In(path, "no such file. Check the path.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw InputException.In(path, $"cannot be read: {e.Message} Check the path and its permissions.");
        }
    }

    /// <summary>Whether it is a file with something in it, whose start can be read without using it up, as a pipe's would be.</summary>
    public static bool CanLookInto(string path, long maxBytes = long.MaxValue)
    {
        if (path == "-" || !File.Exists(path))
            return false;
        var entry = new FileInfo(path);
        FileSystemInfo? target = entry.LinkTarget is null ? entry : entry.ResolveLinkTarget(returnFinalTarget: true);
        return target is FileInfo { Exists: true, Length: > 0 } file && file.Length <= maxBytes;
    }

    /// <summary>The ASCII bytes of a file's start, which spell its keywords whatever the encoding.</summary>
    public static string Head(Stream file)
    {
        var head = new byte[4096];
        int kept = 0;
        foreach (byte value in head.AsSpan(0, file.Read(head)))
        {
            if (value is > 0 and < 0x80)
                head[kept++] = value;
        }

        return Encoding.ASCII.GetString(head, 0, kept);
    }
}
