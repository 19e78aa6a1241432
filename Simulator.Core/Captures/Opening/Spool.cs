using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Opening;

/// <summary>
/// Keeps what a pipe has given, so that it can be read from its start again. A blocked read cannot be interrupted, so a thread
/// of its own reads the pipe, a little ahead, and waiting for that thread can be cancelled.
/// </summary>
internal sealed class Spool : IDisposable
{
    private const int InMemoryBytes = 4 << 20;
    private const int ReadsAhead = 16;
    private const int ReadBytes = 1 << 16;

    private readonly string name;
    private readonly Lock gate = new();

    // The pipe's bytes in order: those kept, the latest that were handed out, and those that no stream has asked for yet.
    private Stream kept = new MemoryStream();
    private ArraySegment<byte> latest = ArraySegment<byte>.Empty;
    private readonly BlockRing<byte> arriving;
    private long latestStart;
    private bool keeps = true;

    public Spool(string name, Stream pipe)
    {
        this.name = name;
        arriving = new BlockRing<byte>("Pipe reader", block => pipe.Read(block, 0, block.Length), ReadsAhead, ReadBytes);
    }

    private long LatestEnd => latestStart + latest.Count;

    public static InputException TooLarge(string name) => InputException.In(
        name,
        $"needs more than the limit of {CaptureLimits.SpooledBytes >> 30} GB of temporary space. "
        + $"Save it as a plain file, or for a text format pass {Setting.BusPins}.");

    public Stream FromStart(CancellationToken cancellation) => new View(this, cancellation);

    /// <summary>From now on only one stream is read, and what it takes from the pipe is not kept.</summary>
    public void StopKeeping() => keeps = false;

    public void Dispose()
    {
        lock (gate)
        {
            arriving.Dispose();
            kept.Dispose();
        }
    }

    private int Read(long position, Span<byte> buffer, CancellationToken cancellation)
    {
        while (true)
        {
            Task<ArraySegment<byte>> next;
            lock (gate)
            {
                cancellation.ThrowIfCancellationRequested();
                int count = ReadArrived(position, buffer);
                if (count > 0 || buffer.IsEmpty)
                    return count;
                next = arriving.Next;
            }

            // Outside the lock: one stream that waits for the pipe must not hold up another that is further back.
            if (Workers.ResultOf(next, cancellation).Count == 0)
                return 0;
        }
    }

    private int ReadArrived(long position, Span<byte> buffer)
    {
        if (position < latestStart)
        {
            kept.Position = position;
            return kept.Read(buffer);
        }

        int count = 0;
        while (count < buffer.Length && (position + count < LatestEnd || TryTakeNext()))
        {
            ReadOnlySpan<byte> ready = latest.AsSpan((int)(position + count - latestStart));
            int length = Math.Min(ready.Length, buffer.Length - count);
            ready[..length].CopyTo(buffer[count..]);
            count += length;
        }

        return count;
    }

    private bool TryTakeNext()
    {
        if (arriving.Next is not { IsCompletedSuccessfully: true, Result.Count: > 0 })
            return false;
        if (keeps)
            Keep();
        latestStart = LatestEnd;
        latest = arriving.Take();
        return true;
    }

    private void Keep()
    {
        if (latestStart > CaptureLimits.SpooledBytes)
            throw TooLarge(name);
        if (kept is MemoryStream memory && LatestEnd > InMemoryBytes)
        {
            kept = TemporarySpace.NewFile(name);
            TemporarySpace.Write(name, kept, memory.GetBuffer().AsMemory(0, (int)memory.Length));
        }

        kept.Position = latestStart;
        TemporarySpace.Write(name, kept, latest);
    }

    private sealed class View(Spool spool, CancellationToken cancellation) : ForwardStream
    {
        private long position;

        public override int Read(Span<byte> buffer)
        {
            int count = spool.Read(position, buffer, cancellation);
            position += count;
            return count;
        }
    }
}
