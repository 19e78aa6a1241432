using System.Collections.Concurrent;

namespace Htm16xx.Sim.Captures;

/// <summary>
/// The one way in which captures use threads. Jobs start in the order given, so on one thread they also end in that order. A job's
/// result or failure is kept until it is asked for. The threads are not the pool's, because a job may wait on a pipe for good.
/// </summary>
internal sealed class Workers : IDisposable
{
    private readonly BlockingCollection<Action> waiting = [];
    private readonly Thread[] threads;

    /// <param name="name">What a debugger calls the threads.</param>
    /// <param name="count">With none, jobs run only in <see cref="HelpUntil"/>.</param>
    public Workers(string name, int count = 1)
    {
        threads = new Thread[count];
        for (int i = 0; i < count; i++)
        {
            threads[i] = new Thread(Serve) { IsBackground = true, Name = name };
            threads[i].Start();
        }
    }

    /// <summary>Waits for a job, and returns its result or throws what it threw. Cancelling ends the wait, not the job.</summary>
    public static T ResultOf<T>(Task<T> job, CancellationToken cancellation = default)
    {
        if (!job.IsCompleted)
            Task.WaitAny([job], cancellation);
        return job.GetAwaiter().GetResult();
    }

    /// <summary>Waits for a job to end, well or badly, and gives up after a time.</summary>
    public static bool EndsWithin(Task job, TimeSpan patience) => Task.WaitAny([job], patience) >= 0;

    public Task<T> Start<T>(Func<T> job)
    {
        var outcome = new TaskCompletionSource<T>();
        waiting.Add(() => Run(job, outcome));
        return outcome.Task;
    }

    /// <summary>As <see cref="ResultOf"/>, but runs waiting jobs meanwhile. Only for jobs that may run side by side.</summary>
    public T HelpUntil<T>(Task<T> job)
    {
        while (!job.IsCompleted && waiting.TryTake(out Action? other))
            other();
        return ResultOf(job);
    }

    /// <summary>Cancels the jobs that have not started. Each thread ends when its job does, and is not waited for.</summary>
    public void Dispose() => waiting.CompleteAdding();

    /// <summary>Also waits for the jobs under way, so that what they use can be closed.</summary>
    public void DisposeAndWait()
    {
        Dispose();
        foreach (Thread thread in threads)
            thread.Join();
    }

    private void Serve()
    {
        foreach (Action job in waiting.GetConsumingEnumerable())
            job();
    }

    private void Run<T>(Func<T> job, TaskCompletionSource<T> outcome)
    {
        try
        {
            if (waiting.IsAddingCompleted)
                outcome.SetCanceled();
            else
                outcome.SetResult(job());
        }
        catch (Exception failure)
        {
            outcome.SetException(failure);
        }
    }
}
