using CsCheck;
using Htm16xx.Sim.Captures.Sigrok;

namespace Htm16xx.Sim.Tests.Captures.Sigrok;

public class EdgeFinderTests
{
    [Fact]
    public void The_vector_search_agrees_with_the_plain_one_at_every_width_length_and_density()
    {
        var inputs =
            from size in Gen.Int[1, 11]
            from bits in Gen.Int[0, (8 * size) - 1].Array[1, 19]
            from length in Gen.Int[1, 299]
            from rarity in Gen.Int[0, 8].Select(power => 1 << power)
            from seed in Property.Seed
            select (size, bits, length, rarity, seed);
        int total = 0;

        inputs.Holds(400, input =>
        {
            (int size, int[] bits, int length, int rarity, int seed) = input;
            var random = new Random(seed);
            var layout = new SampleLayout(size, bits.Select((bit, pin) => (bit, 1UL << pin)));
            var samples = new byte[size * length];
            for (int i = 0; i < samples.Length; i++)
                samples[i] = i < size || random.Next(rarity) == 0 ? (byte)random.Next(256) : samples[i - size];
            ushort[] fast = new ushort[samples.Length - size], plain = new ushort[samples.Length];

            int count = EdgeFinder.FindPlain(samples, layout, plain);

            fast.AsSpan(0, EdgeFinder.Find(samples, layout, fast)).SequenceEqual(plain.AsSpan(0, count)).Should().BeTrue();
            total += count;
        });

        total.Should().BeGreaterThan(3000);
    }
}
