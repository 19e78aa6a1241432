namespace Htm16xx.Sim.Files;

/// <summary>Writes a file whole or not at all: to a temporary name beside it, which <see cref="Commit"/> renames.</summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string path;
    private readonly string target;
    private readonly string temporary;

    /// <param name="path">Where the file is to be.</param>
    /// <param name="kind">What is written, and so all that may be replaced.</param>
    /// <param name="inputs">Files and folders that the run reads, and so must not replace.</param>
    public OutputFile(string path, OutputKind kind, params IEnumerable<string> inputs)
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
            if (File.Exists(target))
                RefuseOtherKind(kind);
            temporary = Path.Combine(Path.GetDirectoryName(target)!, $".htm16xx-{Path.GetRandomFileName()}.tmp");
            Stream = new Writer(this, new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 0));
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
        return entry.LinkTarget is not null && entry.ResolveLinkTarget(returnFinalTarget: true) is { } final ? Resolve(final.FullName)
            : entry.FullName;
    }

    private void RefuseOtherKind(OutputKind kind)
    {
        // Opened both ways, a named pipe does not wait for its other end.
        using var old = new FileStream(target, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete, 0);
        if (!old.CanSeek)
            throw InputException.In(path, "is a pipe or a device. Give the name of a file to write.");
        if (old.Length > 0 && !kind.Matches(target, InputFile.Head(old)))
            throw InputException.In(path, $"exists and is not {kind.Name}, so it is not replaced. Give another name to write to.");
    }

    private InputException CannotWrite(Exception cause) => InputException.In(path, cause switch
    {
        DirectoryNotFoundException => "cannot be written: its folder does not exist. Create it, or give another path.",
        UnauthorizedAccessException => "cannot be written: permission denied. Give a path that you can write to.",
        ArgumentOutOfRangeException => "cannot be written: it outgrew the limit on a file's size. Raise the limit, or write less.",
        _ => $"cannot be written: {cause.Message.Split(" : '")[0].TrimEnd('.')}. Check the disk, or give another path.",
    });

    /// <summary>Gives a failed write the file's name, which the system knows only by the temporary one.</summary>
    private sealed class Writer(OutputFile owner, FileStream file) : Stream
    {
        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => file.CanWrite;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            try
            {
                file.Write(buffer);
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
            {
                throw owner.CannotWrite(e);
            }
        }

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Flush() => file.Flush();

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                file.Dispose();
            base.Dispose(disposing);
        }
    }
}
