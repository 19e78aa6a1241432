namespace Htm16xx.Sim.Captures;

/// <summary>
/// The one way in which a reader uses every core: it works on the parts of a file side by side, and takes them back in order. Whenever
/// the taker would have to wait it works on a part itself, so the cores share the load however much the taker has to do.
/// </summary>
/// <typeparam name="T">The buffers of one part, which are used again for a later one.</typeparam>
internal sealed class OrderedWork<T> : IDisposable
{
    // More would only wait for the chip, which runs on one.
    private const int MostThreads = 4;

    private readonly Queue<Task<T>> ahead = [];
    private readonly Workers helpers;

    /// <param name="name">What a debugger calls the threads.</param>
    /// <param name="parts">How many there will be in all.</param>
    public OrderedWork(string name, long parts)
    {
        Threads = (int)Math.Clamp(parts, 1, Math.Min(Environment.ProcessorCount, MostThreads));
        helpers = new Workers(name, Threads - 1);
    }

    /// <summary>The taker's included.</summary>
    public int Threads { get; }

    public bool IsEmpty => ahead.Count == 0;

    public void Add(Func<T> work) => ahead.Enqueue(helpers.Start(work));

    /// <summary>Gives the earliest part, or throws what its work threw.</summary>
    public T Take()
    {
        T part = helpers.HelpUntil(ahead.Peek());
        ahead.Dequeue();
        return part;
    }

    /// <summary>Waits for the work under way, so that the file can be closed.</summary>
    public void Dispose() => helpers.DisposeAndWait();
}
