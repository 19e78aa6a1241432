namespace Htm16xx.Sim.Captures.Opening;

/// <summary>Keeps what a pipe has given, so that it can be read from its start again. Waiting on the pipe can be cancelled.</summary>
internal sealed class Spool(string name, Stream pipe) : IDisposable
{
    private const int InMemoryBytes = 4 << 20;

    private readonly Lock gate = new();
    private readonly byte[] latest = new byte[1 << 18];
    private Stream kept = new MemoryStream();
    private long latestStart;
    private int latestLength;
    private Task<int>? arriving;
    private bool keeps = true;
    private bool ended;

    /// <summary>An empty file that leaves nothing behind, even if the process is killed.</summary>
    public static FileStream TemporaryFile()
    {
        string path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 0);
        File.Delete(path);
        return file;
    }

    public static InputException TooLarge(string name) => InputException.In(
        name,
        $"needs more than the limit of {CaptureLimits.SpooledBytes >> 30} GB of temporary space. "
        + "Save it as a plain file, or for a text format pass --stb, --clk and --dio.");

    public Stream FromStart(CancellationToken cancellation) => new View(this, cancellation);

    /// <summary>From now on only one stream is read, and what it takes from the pipe is not kept.</summary>
    public void StopKeeping() => keeps = false;

    public void Dispose()
    {
        lock (gate)
            kept.Dispose();
    }

    private int Read(long position, Span<byte> buffer, CancellationToken cancellation)
    {
        while (true)
        {
            Task? waiting;
            lock (gate)
            {
                cancellation.ThrowIfCancellationRequested();
                waiting = position < latestStart + latestLength || ended ? null : Receive();
                if (waiting is null)
                    return Copy(position, buffer);
            }

            // Outside the lock: other streams may be reading what has been kept.
            Task.WaitAny([waiting], cancellation);
        }
    }

    private int Copy(long position, Span<byte> buffer)
    {
        if (position < latestStart)
        {
            kept.Position = position;
            return kept.Read(buffer);
        }

        var ready = latest.AsSpan((int)(position - latestStart)..latestLength);
        int count = Math.Min(ready.Length, buffer.Length);
        ready[..count].CopyTo(buffer);
        return count;
    }

    // A blocked read cannot be interrupted, so another thread makes it. Returns that read while it has to be waited for.
    private Task<int>? Receive()
    {
        if (arriving is null)
        {
            if (keeps)
                Keep();
            (latestStart, latestLength) = (latestStart + latestLength, 0);
            arriving = Task.Run(() => pipe.Read(latest, 0, latest.Length));
        }

        if (!arriving.IsCompleted)
            return arriving;
        latestLength = arriving.GetAwaiter().GetResult();
        (arriving, ended) = (null, latestLength == 0);
        return null;
    }

    private void Keep()
    {
        if (latestStart > CaptureLimits.SpooledBytes)
            throw TooLarge(name);
        if (kept is MemoryStream memory && latestStart + latestLength > InMemoryBytes)
            memory.WriteTo(kept = TemporaryFile());
        kept.Position = latestStart;
        kept.Write(latest, 0, latestLength);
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
