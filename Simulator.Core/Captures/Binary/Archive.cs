using System.Collections.Concurrent;
using System.Globalization;
using System.IO.Compression;
using System.IO.Hashing;
using Htm16xx.Sim.Captures.Opening;
using Microsoft.Win32.SafeHandles;

namespace Htm16xx.Sim.Captures.Binary;

/// <summary>
/// A zip archive whose members are checked against their CRC-32. It is for one thread at a time, as a ZipArchive is, apart from
/// <see cref="OpenForAnyThread"/>.
/// </summary>
internal sealed class Archive : IDisposable
{
    private readonly SafeFileHandle file;
    private readonly ZipArchive zip;
    private readonly CancellationToken cancellation;

    // Further readings of the same file that no stream is using. They are kept because each had to read the list of members.
    private readonly ConcurrentQueue<ZipArchive> spares = [];

    public Archive(string name, SafeFileHandle file, CancellationToken cancellation)
    {
        Name = name;
        this.file = file;
        this.cancellation = cancellation;
        zip = OpenZip();
    }

    /// <summary>What messages call it.</summary>
    public string Name { get; }

    public bool Has(string member) => Find(member) is not null;

    public ZipArchiveEntry? Find(string member) => zip.GetEntry(member);

    /// <summary>The members named by the prefix and a number, in the order of their numbers.</summary>
    public List<(int Number, ZipArchiveEntry Entry)> Numbered(string prefix, string suffix = "")
    {
        var found = new List<(int Number, ZipArchiveEntry Entry)>();
        foreach (var entry in zip.Entries)
        {
            var name = entry.FullName.AsSpan();
            if (name.StartsWith(prefix) && name[prefix.Length..].EndsWith(suffix)
                && int.TryParse(name[prefix.Length..^suffix.Length], NumberStyles.None, CultureInfo.InvariantCulture, out int number))
                found.Add((number, entry));
        }

        found.Sort((a, b) => a.Number.CompareTo(b.Number));
        return found;
    }

    /// <summary>The parts of one run of data, numbered from <paramref name="first"/> with none missing.</summary>
    public List<ZipArchiveEntry> Series(string prefix, int first)
    {
        var parts = Numbered(prefix);
        for (int i = 0; i < parts.Count; i++)
        {
            if (parts[i].Number != first + i)
                throw Damaged(prefix + (first + i), "is missing or out of place");
        }

        return parts.ConvertAll(part => part.Entry);
    }

    /// <summary>The unpacked size of these members together, as the archive states it.</summary>
    public long SizeOf(IEnumerable<ZipArchiveEntry> members) =>
        members.Sum(member => member.Length is >= 0 and < 1L << 42
            ? member.Length
            : throw Damaged(member.FullName, "has an impossible size"));

    /// <summary>The members' contents, one after another.</summary>
    public Stream Open(params IReadOnlyList<ZipArchiveEntry> members) => new Members(this, members);

    /// <summary>As <see cref="Open"/>, through a ZipArchive that the stream has to itself until it is closed.</summary>
    public Stream OpenForAnyThread(List<ZipArchiveEntry> members)
    {
        ZipArchive own = spares.TryDequeue(out ZipArchive? spare) ? spare : OpenZip();
        var same = members.ConvertAll(member => own.GetEntry(member.FullName) ?? throw Damaged(member.FullName, "is missing"));
        return new Members(this, same, own);
    }

    public byte[] ReadMetadata(string member)
    {
        var entry = Find(member) ?? throw Damaged(member, "is missing");
        if (SizeOf([entry]) > CaptureLimits.MetadataBytes)
            throw Refuse($"{member} unpacks to more than the limit of {CaptureLimits.MetadataBytes >> 20} MB. "
                + "Export the capture as VCD or CSV.");
        using var stream = Open(entry);
        var bytes = new byte[entry.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public InputException Refuse(string causeAndFix) => InputException.In(Name, causeAndFix);

    public InputException Damaged(string member, string cause) =>
        Refuse($"{member} {cause}: the capture is damaged. Copy or save it again.");

    public void Dispose()
    {
        zip.Dispose();
        while (spares.TryDequeue(out ZipArchive? spare))
            spare.Dispose();
    }

    private ZipArchive OpenZip()
    {
        var stream = new ZipFileView(Name, file);
        try
        {
            var opened = new ZipArchive(stream, ZipArchiveMode.Read);
            _ = opened.Entries;
            stream.DirectoryIsRead = true;
            return opened;
        }
        catch (InvalidDataException)
        {
            stream.Dispose();
            throw Refuse($"is a zip archive that is cut short or damaged: its {RandomAccess.GetLength(file)} bytes do not end in "
                + "a whole list of members. Copy or save the capture again.");
        }
    }

    private sealed class Members(Archive archive, IReadOnlyList<ZipArchiveEntry> members, ZipArchive? borrowed = null) : ForwardStream
    {
        private readonly Crc32 crc = new();
        private Stream? stream;
        private int index;
        private long position;

        public override int Read(Span<byte> buffer)
        {
            archive.cancellation.ThrowIfCancellationRequested();
            int count = 0;
            while (count == 0 && index < members.Count && !buffer.IsEmpty)
                count = ReadFrom(members[index], buffer);
            return count;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                stream?.Dispose();
                if (borrowed is not null)
                    archive.spares.Enqueue(borrowed);
                borrowed = null;
            }

            base.Dispose(disposing);
        }

        private int ReadFrom(ZipArchiveEntry member, Span<byte> buffer)
        {
            int count;
            try
            {
                if (member.IsEncrypted)
                    throw archive.Refuse($"{member.FullName} is encrypted. Save the capture without a password.");
                stream ??= member.Open();
                count = stream.Read(buffer[..(int)Math.Clamp(member.Length - position, 0, buffer.Length)]);
            }
            catch (Exception e) when (e is InvalidDataException or NotSupportedException or ArgumentOutOfRangeException)
            {
                throw archive.Damaged(member.FullName, $"cannot be unpacked past byte {position}");
            }

            crc.Append(buffer[..count]);
            position += count;
            if (position != member.Length)
                return count > 0 ? count : throw archive.Damaged(member.FullName, $"ends at byte {position} of {member.Length}");
            if (crc.GetCurrentHashAsUInt32() != member.Crc32)
                throw archive.Damaged(member.FullName, "fails its CRC check");
            crc.Reset();
            stream.Dispose();
            stream = null;
            position = 0;
            index++;
            return count;
        }
    }

    // The file with a position of its own, and a limit on the list of members.
    private sealed class ZipFileView(string name, SafeFileHandle file) : ForwardStream
    {
        private long position;
        private long directoryBytes;

        public bool DirectoryIsRead { get; set; }

        public override bool CanSeek => true;

        public override long Length { get; } = RandomAccess.GetLength(file);

        public override long Position
        {
            get => position;
            set => position = value >= 0 ? value : throw new InvalidDataException();
        }

        public override long Seek(long offset, SeekOrigin origin) =>
            Position = offset + (origin == SeekOrigin.Begin ? 0 : origin == SeekOrigin.End ? Length : Position);

        public override int Read(Span<byte> buffer)
        {
            int count = Position < Length ? RandomAccess.Read(file, buffer, Position) : 0;
            Position += count;
            if (!DirectoryIsRead && (directoryBytes += count) > CaptureLimits.DirectoryBytes)
            {
                throw InputException.In(name, $"has a list of members over the limit of {CaptureLimits.DirectoryBytes >> 20} MB. "
                    + "Save it again with a current version of its program, or export it as VCD.");
            }

            return count;
        }
    }
}
