namespace Htm16xx.Sim.Tests.Support;

/// <summary>A temporary folder that goes with the test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("htm16xx-").FullName;

    public string PathOf(string name) => Path.Combine(Folder, name.Replace('/', Path.DirectorySeparatorChar));

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        string path = PathOf(name);
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        File.WriteAllBytes(path, bytes);
        return path;
    }

    public void CopyIn(string folder, string name)
    {
        foreach (string file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
        {
            string copy = PathOf(Path.Combine(name, Path.GetRelativePath(folder, file)));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy, overwrite: true);
        }
    }

    /// <summary>Makes a symbolic link, or skips the test where only an administrator may.</summary>
    public string Link(string name, string target)
    {
        string path = PathOf(name);
        try
        {
            bool isFolder = Directory.Exists(Path.Combine(Path.GetDirectoryName(path), target));
            FileSystemInfo link = isFolder ? Directory.CreateSymbolicLink(path, target) : File.CreateSymbolicLink(path, target);
            Assert.SkipWhen(link.LinkTarget is null, "This system keeps no symbolic links.");
        }
        catch (Exception e) when (OperatingSystem.IsWindows() && e is (IOException or UnauthorizedAccessException))
        {
            Assert.Skip($"A symbolic link could not be made: {e.Message}");
        }

        return path;
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
