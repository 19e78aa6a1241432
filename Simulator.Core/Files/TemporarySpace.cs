namespace Htm16xx.Sim.Files;

/// <summary>Files that are needed only while an input is read. A failure names that input, and the folder.</summary>
internal static class TemporarySpace
{
    /// <summary>An empty file that leaves nothing behind, even if the process is killed.</summary>
    public static FileStream NewFile(string input) => Use(input, () =>
    {
        string path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 0);
        File.Delete(path);
        return file;
    });

    /// <summary>A private folder, which the caller must delete.</summary>
    public static DirectoryInfo NewFolder(string input) => Use(input, () => Directory.CreateTempSubdirectory("htm16xx-"));

    public static void Write(string input, Stream file, ReadOnlyMemory<byte> bytes) => Use(input, () =>
    {
        file.Write(bytes.Span);
        return file;
    });

    private static T Use<T>(string input, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception e) when (Shortage.IsFailedWrite(e))
        {
            string variable = OperatingSystem.IsWindows() ? "TMP" : "TMPDIR";
            throw InputException.In(input, $"needs a temporary file in {Path.GetTempPath()}, which cannot be written: "
                + $"{Shortage.WhyNotWritten(e)}. Make room for it, or name another folder in {variable}.");
        }
    }
}
