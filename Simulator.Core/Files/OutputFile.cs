namespace Htm16xx.Sim.Files;

/// <summary>
/// Writes a file whole or not at all: with no name or a temporary one, until <see cref="Commit"/>. It replaces an empty file or this
/// tool's own earlier output, and when forced any file of the same kind. It never replaces an input.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string path;
    private readonly string target;
    private readonly string temporary;
    private readonly FileStream file;
    private readonly bool isUnnamed;

    public OutputFile(string path, OutputKind kind, params IEnumerable<string> inputs)
        : this(path, kind, inputs, isForced: false, howToForce: "delete it first")
    {
    }

    /// <param name="path">Where the file is to be.</param>
    /// <param name="kind">What is written, and so all that may be replaced.</param>
    /// <param name="inputs">Files and folders that the run reads, and so must not replace; <c>-</c> is standard input.</param>
    /// <param name="isForced">A file that something else wrote may be replaced.</param>
    /// <param name="howToForce">What a refusal says to do to have it replaced.</param>
    public OutputFile(string path, OutputKind kind, IEnumerable<string> inputs, bool isForced, string howToForce)
    {
        this.path = path;
        try
        {
            target = FileIdentity.RealPath(path);
            if (Directory.Exists(target))
                throw InputException.In(path, "is a folder. Give the name of a file to write.");
            if (inputs.Any(IsOrHoldsTarget))
                throw InputException.In(path, "is an input of this run, and is never overwritten. Give another name to write to.");

            // Renaming over a device would replace it.
            if (FileIdentity.IsDevice(target))
                throw InputException.In(path, "is a device. Give the name of a file to write.");
            if (File.Exists(target))
                RefuseOthersFile(kind, isForced, howToForce);
            string folder = Path.GetDirectoryName(target)!;
            temporary = Path.Combine(folder, $".htm16xx-{Path.GetRandomFileName()}.tmp");
            FileStream? unnamed = UnnamedFile.TryCreate(folder);
            isUnnamed = unnamed is not null;
            file = unnamed ?? new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 0);
            Stream = new Writer(this);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw CannotWrite(e);
        }
    }

    /// <summary>Unbuffered. Closing it leaves the file open.</summary>
    public Stream Stream { get; }

    public void Commit()
    {
        try
        {
            // Only a rename can replace another file.
            if (isUnnamed)
                UnnamedFile.Name(file, temporary);
            file.Dispose();
            File.Move(temporary, target, overwrite: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(e);
        }
    }

    public void Dispose()
    {
        file.Dispose();
        if (File.Exists(temporary))
            File.Delete(temporary);
    }

    private bool IsOrHoldsTarget(string input)
    {
        if (input == "-")
            return FileIdentity.IsStandardInput(target);

        // A folder is an input when it is a Saleae export, whose files all end in .bin.
        StringComparison comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        string real = FileIdentity.RealPath(input);
        return real.Equals(target, comparison)
            || (real.Equals(Path.GetDirectoryName(target), comparison) && target.EndsWith(".bin", comparison))
            || (File.Exists(target) && FileIdentity.AreOneFile(input, target));
    }

    private void RefuseOthersFile(OutputKind kind, bool isForced, string howToForce)
    {
        // Opened both ways, a named pipe does not wait for its other end.
        using var old = new FileStream(target, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete, 0);
        if (!old.CanSeek)
            throw InputException.In(path, "is a pipe or a device. Give the name of a file to write.");
        if (old.Length == 0)
            return;
        string head = InputFile.Head(old);
        if (!kind.Matches(target, head))
            throw InputException.In(path, $"exists and is not {kind.Name}, so it is not replaced. Give another name to write to.");
        if (!isForced && !kind.HasMarks(head))
        {
            throw InputException.In(path, $"exists and is not {kind.Name} that htm16xx wrote, so it is not replaced. "
                + $"Give another name to write to, or {howToForce}.");
        }
    }

    private InputException CannotWrite(Exception cause)
    {
        string fix = cause switch
        {
            DirectoryNotFoundException or FileNotFoundException => "Create it, or give another path.",
            UnauthorizedAccessException => "Give a path that you can write to.",
            ArgumentOutOfRangeException => "Raise the limit, or write less.",
            _ => "Check the disk, or give another path.",
        };
        return InputException.In(path, $"cannot be written: {Shortage.WhyNotWritten(cause)}. {fix}");
    }

    /// <summary>Gives a failed write the file's name, which the system does not know yet.</summary>
    private sealed class Writer(OutputFile owner) : WritingStream
    {
        public override bool CanWrite => owner.file.CanWrite;

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            try
            {
                owner.file.Write(buffer);
            }
            catch (Exception e) when (Shortage.IsFailedWrite(e))
            {
                throw owner.CannotWrite(e);
            }
        }
    }
}
