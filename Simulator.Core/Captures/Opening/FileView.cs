using Microsoft.Win32.SafeHandles;

namespace Htm16xx.Sim.Captures.Opening;

/// <summary>Reads an open file from its start. Every read looks for cancellation, so a long idle stretch can be interrupted.</summary>
internal sealed class FileView(SafeFileHandle file, CancellationToken cancellation) : ForwardStream
{
    private readonly long size = RandomAccess.GetLength(file);
    private long position;

    /// <summary>The share read so far.</summary>
    public double Progress => position >= size ? 1 : (double)position / size;

    public override int Read(Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        int count = RandomAccess.Read(file, buffer, position);
        position += count;
        return count;
    }
}
