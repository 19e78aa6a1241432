namespace Htm16xx.Sim.Tests.Reference;

internal static class LockStep
{
    /// <summary>Fails with the first difference alone, where a whole waveform would bury it.</summary>
    public static void Agree<T>(IEnumerable<T> engine, IEnumerable<T> reference, string what)
    {
        T[] actual = [.. engine];
        T[] expected = [.. reference];
        int same = actual.AsSpan().CommonPrefixLength(expected);
        if (same < Math.Max(actual.Length, expected.Length))
            Assert.Fail($"{what}, item {same}: got {Item(actual)}, expected {Item(expected)}");

        string Item(T[] items) => same < items.Length ? $"{items[same]}" : "nothing";
    }
}
