namespace Htm16xx.Sim.Tests.Support;

internal static class Allocations
{
    /// <summary>
    /// The bytes that the prepared work allocates, as the least of a few runs: the first pays for static tables, and a collection
    /// on another thread can add to any one reading.
    /// </summary>
    public static long Of(Func<Action> prepare) => Enumerable.Range(0, 5).Min(_ =>
    {
        Action work = prepare();
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    });
}
