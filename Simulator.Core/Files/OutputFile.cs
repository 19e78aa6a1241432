namespace Htm16xx.Sim.Files;

/// <summary>Writes a file whole or not at all: to a temporary name beside it, which <see cref="Commit"/> renames.</summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string path;
    private readonly string target;
    private readonly string temporary;

    /// <param name="path">Where the file is to be.</param>
    /// <param name="inputs">Files and folders that the run reads, and so must not replace.</param>
    public OutputFile(string path, params IEnumerable<string> inputs)
    {
        this.path = path;
        try
        {
            target = Resolve(path);
            if (Directory.Exists(target))
                throw InputException.In(path, "is a folder. Give the name of a file to write.");
            if (inputs.Any(input => input != "-" && IsOrHolds(Resolve(input), target)))
                throw InputException.In(path, "is an input of this run, and is never overwritten. Give another name to write to.");

            // Renaming over a device would replace it.
            if (target.StartsWith("/dev/", StringComparison.Ordinal) && !target.StartsWith("/dev/shm/", StringComparison.Ordinal))
                throw InputException.In(path, "is a device. Give the name of a file to write.");
            temporary = Path.Combine(Path.GetDirectoryName(target)!, $".htm16xx-{Path.GetRandomFileName()}.tmp");
            Stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 0);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw CannotWrite(e);
        }
    }

    /// <summary>Unbuffered.</summary>
    public Stream Stream { get; }

    public void Commit()
    {
        try
        {
            Stream.Dispose();
            File.Move(temporary, target, overwrite: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(e);
        }
    }

    public void Dispose()
    {
        Stream.Dispose();
        if (File.Exists(temporary))
            File.Delete(temporary);
    }

    // A folder is an input when it is a Saleae export, whose files all end in .bin.
    private static bool IsOrHolds(string input, string target)
    {
        StringComparison comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return input.Equals(target, comparison)
            || (input.Equals(Path.GetDirectoryName(target), comparison) && target.EndsWith(".bin", comparison));
    }

    // The full path with every link followed, those among its folders too.
    private static string Resolve(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not string folder)
            return full;
        var entry = new FileInfo(Path.Combine(Resolve(folder), Path.GetFileName(full)));
        return entry.LinkTarget is not null && entry.ResolveLinkTarget(returnFinalTarget: true) is { } final ? Resolve(final.FullName) : entry.FullName;
    }

    private InputException CannotWrite(Exception cause) => InputException.In(path, cause switch
    {
        DirectoryNotFoundException => "cannot be written: its folder does not exist. Create it, or give another path.",
        UnauthorizedAccessException => "cannot be written: permission denied. Give a path in a folder that you can write to.",
        _ => $"cannot be written: {cause.Message} Give another path.",
    });
}
