using System.Globalization;
using Htm16xx.Sim.Captures.Binary;
using Htm16xx.Sim.Captures.Opening;
using Microsoft.Win32.SafeHandles;

namespace Htm16xx.Sim.Captures.Saleae;

/// <summary>One channel's file in a Saleae binary export, version 0 or 1.</summary>
internal sealed class ExportFile
{
    /// <summary><c>&lt;SALEAE&gt;</c>, read as a number.</summary>
    public const ulong Magic = 0x3E45_4145_4C41_533C;

    private const int HeaderBytes = 16;

    private readonly SafeFileHandle handle;

    public ExportFile(string path, SafeFileHandle handle)
    {
        (Name, this.handle, Size) = (path, handle, RandomAccess.GetLength(handle));
        using var bytes = Open(0, CancellationToken.None);
        if (bytes.Read<ulong>() != Magic)
            throw InputException.In(path, $"is not a Saleae binary export. {SalReader.UseExport}");
        (Version, int type) = (bytes.Read<int>(), bytes.Read<int>());
        if (Version is not (0 or 1) || type is not (0 or 1))
        {
            throw InputException.In(path, $"is a Saleae file of version {Version} and type {type}, and only binary exports of "
                + "versions 0 and 1 are read. Give the whole .sal file, or export the capture as CSV.");
        }

        IsAnalog = type == 1;
    }

    public string Name { get; }

    public long Size { get; }

    public int Version { get; }

    public bool IsAnalog { get; }

    /// <summary>The channel number in the file's name.</summary>
    public int Number => NumberIn(Name) ?? 0;

    /// <summary>The export that this folder holds or this file is one of; none for a file that has been renamed.</summary>
    public static List<string> Beside(string path)
    {
        bool isFolder = Directory.Exists(path);
        if (!isFolder && NumberIn(path) is null)
            return [];
        string folder = isFolder ? path : Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        var paths = Directory.EnumerateFiles(folder).Where(file => NumberIn(file) is not null).Take(CaptureLimits.Channels + 1).ToList();
        if (paths.Count > CaptureLimits.Channels)
            throw CaptureLimits.TooManyChannels(path);
        if (paths.Count == 0)
            throw InputException.In(path, "is a folder, and holds no Saleae binary export (digital_0.bin). Give a capture file.");
        return paths;
    }

    /// <summary>The body, and how many separate stretches of time it holds.</summary>
    public (ByteCursor Bytes, ulong Chunks) OpenBody(CancellationToken cancellation)
    {
        var bytes = Open(HeaderBytes, cancellation);
        return (bytes, Version == 0 ? 1 : bytes.Read<ulong>());
    }

    public SimTime TimeOf(double seconds)
    {
        if (!(Math.Abs(seconds) <= SimTime.Limit.Picoseconds / SimTime.PerSecond))
            throw double.IsFinite(seconds) ? CaptureLimits.TooLong(Name) : Damaged("has a time that is not a number");

        // The whole seconds go apart, so that the product keeps its last picosecond.
        long whole = (long)seconds;
        return new SimTime((whole * SimTime.PerSecond) + (long)Math.Round((seconds - whole) * SimTime.PerSecond));
    }

    private static int? NumberIn(string path) =>
        Path.GetFileName(path).ToLowerInvariant().Split('_', '.') is ["digital" or "analog", var digits, "bin"]
        && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number < CaptureLimits.Channels
            ? number
            : null;

    private InputException Damaged(string cause) => InputException.In(Name, $"{cause}. Export the capture again.");

    private ByteCursor Open(ulong skip, CancellationToken cancellation)
    {
        var bytes = new ByteCursor(new FileView(handle, cancellation), Damaged);
        bytes.Skip(skip);
        return bytes;
    }
}
