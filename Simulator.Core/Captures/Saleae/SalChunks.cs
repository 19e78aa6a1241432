using System.IO.Compression;
using Htm16xx.Sim.Captures.Binary;

namespace Htm16xx.Sim.Captures.Saleae;

/// <summary>One digital member of a .sal file, as runs of samples at one level.</summary>
internal sealed class SalChunks : IDisposable
{
    private const int DigitalType = 100;
    private const int IndexEntryBytes = 20;

    private readonly ByteCursor bytes;

    // Version 1 gives a chunk's first level after its runs, so a second cursor goes ahead for it.
    private readonly ByteCursor? scout;
    private readonly long size;
    private ulong chunksLeft;
    private long runsEnd;
    private long chunkEnd;
    private bool nextIsHigh;

    public SalChunks(Archive archive, ZipArchiveEntry member)
    {
        ByteCursor Open() => new(archive.Open(member), cause => archive.Damaged(member.FullName, cause));
        (bytes, size) = (Open(), member.Length);
        bool marked = bytes.Read<ulong>() == ExportFile.Magic;
        int version = bytes.Read<int>();
        if (!marked || version is < 1 or > 3 || bytes.Read<int>() != DigitalType || bytes.Read<byte>() != 1)
            throw archive.Refuse($"{member.FullName} has a layout (version {version}) that is not read. {SalReader.UseExport}");
        double rate = bytes.Read<double>();
        RateHz = rate is >= 1 and <= SimTime.PerSecond ? (long)Math.Round(rate) : throw bytes.Damaged("has an impossible sample rate");

        // The date and time, then the optional bounds of a trim. The chunks reach a little past those, and are read whole.
        bytes.Skip(16);
        bytes.Skip(bytes.Read<byte>() != 0 ? 8UL : 0);
        bytes.Skip(bytes.Read<byte>() != 0 ? 8UL : 0);
        chunksLeft = bytes.Read<ulong>();
        runsEnd = bytes.Position;
        scout = version == 1 ? Open() : null;
    }

    public long RateHz { get; }

    /// <summary>The sample after the last run given.</summary>
    public long Sample { get; private set; }

    public double Progress => (double)bytes.Position / size;

    public bool NextRun(out long start, out bool isHigh)
    {
        bool found = true;
        while (found && bytes.Position >= runsEnd)
            found = NextChunk();
        (start, isHigh) = (Sample, nextIsHigh);
        if (!found)
            return false;

        // Big-endian: six bits and a flag for more, then sevens.
        byte next = bytes.Read<byte>();
        long length = next & 0x3F;
        for (bool more = (next & 0x40) != 0; more && length < 1L << 55; more = (next & 0x80) != 0)
        {
            next = bytes.Read<byte>();
            length = (length << 7) | (next & 0x7FL);
        }

        if (length >= chunkEnd - Sample || bytes.Position > runsEnd)
            throw bytes.Damaged("has a run that passes the end of its chunk");
        Sample += length + 1;
        nextIsHigh = !nextIsHigh;
        return true;
    }

    public void Dispose()
    {
        bytes.Dispose();
        scout?.Dispose();
    }

    private bool NextChunk()
    {
        if (Sample != chunkEnd)
            throw bytes.Damaged("has a chunk that its runs do not fill");
        if (scout is { Position: > 0 })
            bytes.Skip((ulong)(scout.Position - bytes.Position));
        if (chunksLeft == 0)
            return bytes.AtEnd ? false : throw bytes.Damaged("goes on after its last chunk");
        chunksLeft--;

        (Sample, long end) = (bytes.Read<long>(), bytes.Read<long>());
        if (Sample < chunkEnd || end < Sample)
            throw bytes.Damaged("has time running backwards");
        chunkEnd = end;
        if (scout is null)
            nextIsHigh = bytes.Read<ushort>() != 0;
        else
            bytes.Skip(24); // The length, the rate and a 1.
        long runBytes = bytes.Read<long>();
        runsEnd = runBytes >= 0 && runBytes <= size ? bytes.Position + runBytes : throw bytes.Damaged("has a chunk larger than itself");
        if (scout is not null)
            nextIsHigh = FirstLevel(scout);
        return true;
    }

    private bool FirstLevel(ByteCursor index)
    {
        index.Skip((ulong)(runsEnd - index.Position));
        long entries = index.Read<long>();
        if (entries < 1 || entries > size / IndexEntryBytes)
            throw index.Damaged("has a chunk with no first level");
        index.Skip(16);
        bool isHigh = index.Read<uint>() != 0;
        index.Skip((ulong)(entries - 1) * IndexEntryBytes);
        return isHigh;
    }
}
