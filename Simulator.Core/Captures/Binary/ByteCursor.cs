using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Htm16xx.Sim.Captures.Binary;

/// <summary>Reads little-endian fields in order, and knows its place for messages.</summary>
/// <param name="stream">Closed with the cursor.</param>
/// <param name="damaged">Makes the refusal from its cause.</param>
internal sealed class ByteCursor(Stream stream, Func<string, InputException> damaged) : IDisposable
{
    private readonly byte[] buffer = GC.AllocateUninitializedArray<byte>(1 << 14);
    private long start;
    private int next;
    private int length;

    public long Position => start + next;

    public bool AtEnd => next == length && !TryFill(1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Read<T>()
        where T : unmanaged
    {
        int size = Unsafe.SizeOf<T>();
        if (length - next < size && !TryFill(size))
            throw Damaged("is cut short");
        next += size;
        return MemoryMarshal.Read<T>(buffer.AsSpan(next - size));
    }

    public void Skip(ulong count)
    {
        while (count > 0)
        {
            if (AtEnd)
                throw Damaged("is cut short");
            int step = (int)Math.Min(count, (ulong)(length - next));
            next += step;
            count -= (ulong)step;
        }
    }

    public InputException Damaged(string cause) => damaged($"{cause} at byte {Position}");

    public void Dispose() => stream.Dispose();

    private bool TryFill(int needed)
    {
        buffer.AsSpan(next..length).CopyTo(buffer);
        (start, length, next) = (start + next, length - next, 0);
        length += stream.ReadAtLeast(buffer.AsSpan(length), needed - length, throwOnEndOfStream: false);
        return length >= needed;
    }
}
