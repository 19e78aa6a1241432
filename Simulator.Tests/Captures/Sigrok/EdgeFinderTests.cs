using Htm16xx.Sim.Captures.Sigrok;

namespace Htm16xx.Sim.Tests.Captures.Sigrok;

public class EdgeFinderTests
{
    [Fact]
    public void The_vector_search_agrees_with_the_plain_one_at_every_width_length_and_density()
    {
        var random = new Random(64);
        int total = 0;
        for (int round = 0; round < 400; round++)
        {
            int size = random.Next(1, 12), rarity = 1 << random.Next(9);
            var layout = new SampleLayout(size, Enumerable.Range(0, random.Next(1, 20)).Select(bit => (random.Next(8 * size), 1UL << bit)));
            var samples = new byte[size * random.Next(1, 300)];
            for (int i = 0; i < samples.Length; i++)
                samples[i] = i < size || random.Next(rarity) == 0 ? (byte)random.Next(256) : samples[i - size];
            ushort[] fast = new ushort[samples.Length - size], plain = new ushort[samples.Length];

            int count = EdgeFinder.FindPlain(samples, layout, plain);

            fast.AsSpan(0, EdgeFinder.Find(samples, layout, fast)).SequenceEqual(plain.AsSpan(0, count)).Should()
                .BeTrue($"of round {round}");
            total += count;
        }

        total.Should().BeGreaterThan(3000);
    }
}
