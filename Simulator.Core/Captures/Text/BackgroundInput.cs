using System.Collections.Concurrent;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>Reads on a thread of its own, so that the wait for a live source can be given up without tying up the pool.</summary>
internal sealed class BackgroundInput : IDisposable
{
    private readonly BlockingCollection<Task> reads = [];
    private readonly Utf8Input input;

    public BackgroundInput(Utf8Input input)
    {
        this.input = input;
        new Thread(Serve) { IsBackground = true, Name = "Live text" }.Start();
    }

    public Task<int> Read(Memory<byte> room)
    {
        var read = new Task<int>(() => input.Read(room.Span));
        reads.Add(read);
        return read;
    }

    /// <summary>The thread ends when any read under way does.</summary>
    public void Dispose() => reads.CompleteAdding();

    private void Serve()
    {
        foreach (Task read in reads.GetConsumingEnumerable())
            read.RunSynchronously(TaskScheduler.Default);
    }
}
