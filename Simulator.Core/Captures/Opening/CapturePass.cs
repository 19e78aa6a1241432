using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Opening;

/// <summary>One reading of a capture from its start: the format's reader, what it reads from, and the glitch filter after it.</summary>
internal sealed class CapturePass(string name, SimTime deglitch, CancellationToken cancellation) : IDisposable
{
    private readonly Stack<IDisposable> owned = [];
    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly Deglitcher? deglitcher = deglitch > SimTime.Zero ? new Deglitcher(deglitch) : null;
    private FileView? file;

    public CaptureReader Reader { get; private set; } = null!;

    /// <summary>The caller's cancellation, or <see cref="Stop"/>.</summary>
    public CancellationToken Cancellation => stop.Token;

    public double? Progress => Reader.Progress ?? file?.Progress;

    public IEnumerable<string> Notes => deglitcher is null ? Reader.Notes : Reader.Notes.Append(deglitcher.Note);

    /// <summary>Closes the resource with the pass.</summary>
    public T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Push(resource);
        file ??= resource as FileView;
        return resource;
    }

    public void Open(Func<CaptureReader> open)
    {
        try
        {
            Reader = Own(open());
        }
        catch (Exception e)
        {
            Dispose();
            if (CaptureFile.IsSystemRefusal(e))
                throw CaptureFile.Unreadable(name, e);
            throw;
        }
    }

    /// <inheritdoc cref="CaptureReader.Read"/>
    public int Read(Span<PinChange> block)
    {
        try
        {
            while (true)
            {
                Cancellation.ThrowIfCancellationRequested();
                if (deglitcher is null)
                    return Reader.Read(block);
                int count = deglitcher.Take(block);
                if (count > 0 || deglitcher.HasEnded)
                    return count;
                deglitcher.Add(block[..Reader.Read(block)]);
            }
        }
        catch (Exception e) when (CaptureFile.IsSystemRefusal(e))
        {
            throw CaptureFile.Unreadable(name, e);
        }
    }

    /// <summary>Makes a read on another thread give up.</summary>
    public void Stop() => stop.Cancel();

    public void Dispose()
    {
        if (owned.Count > 0)
            Stop();
        while (owned.TryPop(out var resource))
            resource.Dispose();
        stop.Dispose();
    }
}
