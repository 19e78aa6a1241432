using Microsoft.Win32.SafeHandles;

namespace Htm16xx.Sim.Captures.Opening;

/// <summary>Reads an open file from its start. Every read looks for cancellation, so a long idle stretch can be interrupted.</summary>
internal sealed class FileView(SafeFileHandle file, CancellationToken cancellation) : ForwardStream
{
    private readonly long size = RandomAccess.GetLength(file);
    private long position;

    /// <summary>The share read so far.</summary>
    public double Progress => position >= size ? 1 : (double)position / size;

    /// <summary>The bytes that are neither read nor reserved, going by the size that the file had at first.</summary>
    public long Left => size - position;

    /// <summary>Passes over the next bytes, so that any thread can read them later, and returns where they start.</summary>
    public long Reserve(int count)
    {
        position += count;
        return position - count;
    }

    /// <summary>Fills the buffer, unless the file ends first.</summary>
    public int ReadReserved(long offset, Span<byte> buffer)
    {
        int filled = 0;
        while (filled < buffer.Length && ReadAt(offset + filled, buffer[filled..]) is > 0 and int count)
            filled += count;
        return filled;
    }

    public override int Read(Span<byte> buffer)
    {
        int count = ReadAt(position, buffer);
        position += count;
        return count;
    }

    private int ReadAt(long offset, Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        return RandomAccess.Read(file, buffer, offset);
    }
}
