namespace Htm16xx.Sim.Tests.Reference;

/// <summary>Runs a property on fixed seeds. Set HTM16XX_ROUNDS to multiply their number.</summary>
internal static class Seeded
{
    private static readonly int Rounds = int.Parse(Environment.GetEnvironmentVariable("HTM16XX_ROUNDS") ?? "1");

    public static void Check(string partName, int seeds, Action<ReferencePart, Random> property)
    {
        ReferencePart part = ReferencePart.Named(partName);
        int first = 1_000_000 * ReferencePart.All.TakeWhile(other => other != part).Count();
        for (int seed = first; seed < first + (seeds * Rounds); seed++)
        {
            try
            {
                property(part, new Random(seed));
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"seed {seed}: {failure.Message}", failure);
            }
        }
    }

    /// <summary>Fails with the first difference alone, where a whole waveform would bury it.</summary>
    public static void Agree<T>(IEnumerable<T> engine, IEnumerable<T> reference, string what)
    {
        (T[] actual, T[] expected) = ([.. engine], [.. reference]);
        int same = actual.AsSpan().CommonPrefixLength(expected);
        if (same < Math.Max(actual.Length, expected.Length))
            Assert.Fail($"{what}, item {same}: got {Item(actual)}, expected {Item(expected)}");

        string Item(T[] items) => same < items.Length ? $"{items[same]}" : "nothing";
    }
}
