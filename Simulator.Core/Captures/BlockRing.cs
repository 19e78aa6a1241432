namespace Htm16xx.Sim.Captures;

/// <summary>
/// Fills a ring of blocks on a second thread, ahead of whoever takes them. The end, or a failure, arrives after the blocks that came
/// before it, and then again on every later call. Nothing is read past it.
/// </summary>
internal sealed class BlockRing<T> : IDisposable
{
    private readonly Func<T[], int> read;
    private readonly Workers workers;
    private readonly Queue<Task<ArraySegment<T>>> ahead = [];
    private T[]? lent;

    // Only the second thread uses this.
    private bool isOver;

    /// <param name="name">What a debugger calls the thread.</param>
    /// <param name="read">Fills the start of a block and says how much; 0 is the end.</param>
    /// <param name="blocks">How many there are in the ring.</param>
    /// <param name="blockLength">The length of each.</param>
    public BlockRing(string name, Func<T[], int> read, int blocks, int blockLength)
    {
        this.read = read;
        workers = new Workers(name);
        for (int i = 0; i < blocks; i++)
            Refill(GC.AllocateUninitializedArray<T>(blockLength));
    }

    /// <summary>The block that <see cref="Take"/> will give, for a caller that waits in its own way.</summary>
    public Task<ArraySegment<T>> Next => ahead.Peek();

    /// <summary>Waits for the next block, which is valid until the next call. Empty is the end.</summary>
    public ArraySegment<T> Take(CancellationToken cancellation = default)
    {
        if (lent is not null)
            Refill(lent);
        lent = null;
        ArraySegment<T> block = Workers.ResultOf(Next, cancellation);
        if (block.Count > 0)
        {
            ahead.Dequeue();
            lent = block.Array;
        }

        return block;
    }

    /// <inheritdoc cref="Workers.Dispose"/>
    public void Dispose() => workers.Dispose();

    /// <inheritdoc cref="Workers.DisposeAndWait"/>
    public void DisposeAndWait() => workers.DisposeAndWait();

    private void Refill(T[] block) => ahead.Enqueue(workers.Start(() => Fill(block)));

    private ArraySegment<T> Fill(T[] block)
    {
        int count = 0;
        try
        {
            count = isOver ? 0 : read(block);
            return new ArraySegment<T>(block, 0, count);
        }
        finally
        {
            isOver = count == 0;
        }
    }
}
