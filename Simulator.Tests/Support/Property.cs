using System.Security.Cryptography;
using System.Text;
using CsCheck;

namespace Htm16xx.Sim.Tests.Support;

/// <summary>
/// Runs a CsCheck property on the same inputs every time; CsCheck's own Sample draws new ones in each run. A failure is shrunk, and
/// reported with the smallest input found. HTM16XX_ROUNDS multiplies the number of inputs, for a long run.
/// </summary>
internal static class Property
{
    // Most tries cost only their generation: an input is run only if it is smaller than the smallest that failed.
    private const int ShrinkTries = 20_000;

    private static readonly int Rounds = int.Parse(Environment.GetEnvironmentVariable("HTM16XX_ROUNDS") ?? "1");

    /// <summary>Seeds a <see cref="Random"/> for detail that is not worth shrinking, such as jitter. It adds nothing to a size.</summary>
    public static Gen<int> Seed { get; } = new SeedGen();

    /// <summary>True once in so many times. Shrinks to false.</summary>
    public static Gen<bool> OneIn(int times) => Gen.Int[1, times].Select(drawn => drawn == times);

    /// <summary>Asserts on so many inputs, and returns how many that made, for a test that counts what they reached.</summary>
    public static int Holds<T>(this Gen<T> inputs, int count, Action<T> assert, Func<T, string> print = null)
    {
        // CsCheck's report says to set this variable to see a shrunk input again.
        if (Check.Seed is string reported)
            inputs.Sample(assert, seed: reported, iter: 1, threads: 1, print: print);

        var pcg = new PCG(stream: 1, SeedOfThisTest());
        for (int i = 0; i < count * Rounds; i++)
        {
            string seed = pcg.ToString();
            T input = inputs.Generate(pcg, null, out _);
            try
            {
                assert(input);
            }
            catch (Exception)
            {
                inputs.Sample(assert, seed: seed, iter: ShrinkTries, threads: 1, print: print);

                // Reached only if the input passed at its second try.
                throw;
            }
        }

        return count * Rounds;
    }

    // Each row of a theory has its own name, and so its own inputs.
    private static ulong SeedOfThisTest() =>
        BitConverter.ToUInt64(SHA256.HashData(Encoding.UTF8.GetBytes(TestContext.Current.Test.TestDisplayName)));

    private sealed class SeedGen : Gen<int>
    {
        public override int Generate(PCG pcg, Size min, out Size size)
        {
            size = new Size(0);
            return (int)(pcg.Next() >> 1);
        }
    }
}
