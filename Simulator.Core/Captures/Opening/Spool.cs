using System.Buffers;
using System.Runtime.ExceptionServices;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Protocols.ThreeWire;

namespace Htm16xx.Sim.Captures.Opening;

/// <summary>
/// Keeps what a pipe has given, so that it can be read from its start again. A blocked read cannot be interrupted, so a thread
/// of its own reads the pipe, a little ahead, and waiting for that thread can be cancelled.
/// </summary>
internal sealed class Spool : IDisposable
{
    private const int InMemoryBytes = 4 << 20;
    private const int AheadBytes = 1 << 20;
    private const int ReadBytes = 1 << 16;

    private readonly string name;
    private readonly object gate = new();

    // The pipe's bytes in order: those kept, the latest that were handed out, and those that no stream has asked for yet.
    private Stream kept = new MemoryStream();
    private ArrayBufferWriter<byte> latest = new();
    private ArrayBufferWriter<byte> arrived = new();
    private long latestStart;
    private ExceptionDispatchInfo? failure;
    private bool keeps = true;
    private bool ended;

    public Spool(string name, Stream pipe)
    {
        this.name = name;
        new Thread(() => Pump(pipe)) { IsBackground = true, Name = "Pipe reader" }.Start();
    }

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
        + $"Save it as a plain file, or for a text format pass {Setting.BusPins}.");

    public Stream FromStart(CancellationToken cancellation) => new View(this, cancellation);

    /// <summary>From now on only one stream is read, and what it takes from the pipe is not kept.</summary>
    public void StopKeeping() => keeps = false;

    public void Dispose()
    {
        lock (gate)
        {
            ended = true;
            kept.Dispose();
            Monitor.PulseAll(gate);
        }
    }

    private void Pump(Stream pipe)
    {
        var buffer = new byte[ReadBytes];
        for (bool goesOn = true; goesOn;)
        {
            int count = 0;
            try
            {
                count = pipe.Read(buffer, 0, buffer.Length);
            }
            catch (Exception e)
            {
                failure = ExceptionDispatchInfo.Capture(e);
            }

            lock (gate)
            {
                arrived.Write(buffer.AsSpan(0, count));
                ended |= count == 0;
                Monitor.PulseAll(gate);
                while (!ended && arrived.WrittenCount >= AheadBytes)
                    Monitor.Wait(gate);
                goesOn = !ended;
            }
        }
    }

    private void Wake()
    {
        lock (gate)
            Monitor.PulseAll(gate);
    }

    private int Read(long position, Span<byte> buffer, CancellationToken cancellation)
    {
        using var waking = cancellation.Register(Wake);
        lock (gate)
        {
            cancellation.ThrowIfCancellationRequested();
            while (position == latestStart + latest.WrittenCount && (arrived.WrittenCount > 0 || !ended))
            {
                if (arrived.WrittenCount > 0)
                    TakeArrived();
                else
                    Monitor.Wait(gate);
                cancellation.ThrowIfCancellationRequested();
            }

            if (position < latestStart)
            {
                kept.Position = position;
                return kept.Read(buffer);
            }

            var ready = latest.WrittenSpan[(int)(position - latestStart)..];
            if (ready.IsEmpty)
                failure?.Throw();
            int count = Math.Min(ready.Length, buffer.Length);
            ready[..count].CopyTo(buffer);
            return count;
        }
    }

    private void TakeArrived()
    {
        if (keeps)
            Keep();
        (latestStart, latest, arrived) = (latestStart + latest.WrittenCount, arrived, latest);
        arrived.ResetWrittenCount();
        Monitor.PulseAll(gate);
    }

    private void Keep()
    {
        if (latestStart > CaptureLimits.SpooledBytes)
            throw TooLarge(name);
        if (kept is MemoryStream memory && latestStart + latest.WrittenCount > InMemoryBytes)
            memory.WriteTo(kept = TemporaryFile());
        kept.Position = latestStart;
        kept.Write(latest.WrittenSpan);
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
