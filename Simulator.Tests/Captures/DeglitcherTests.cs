using CsCheck;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures;

public class DeglitcherTests
{
    private static Recorded InPicoseconds(params Probe[] probes) => new(SimTime.PerSecond, long.MaxValue, probes);

    private static (PinChange[] Changes, long Dropped) Filter(Recorded recorded, long width, int blockLength)
    {
        var deglitcher = new Deglitcher(new SimTime(width));
        var output = new List<PinChange>();
        var block = new PinChange[blockLength];
        foreach (var input in recorded.Changes().Chunk(blockLength).Append([]))
        {
            deglitcher.Add(input);
            while (deglitcher.Take(block) is > 0 and int count)
                output.AddRange(block.AsSpan(0, count));
        }

        return ([.. output], deglitcher.Dropped);
    }

    [Theory]
    [InlineData(new long[] { 100, 149 }, new long[0], 1)]
    [InlineData(new long[] { 100, 150 }, new long[] { 100, 150 }, 0)]
    [InlineData(new long[] { 100, 110, 120, 130, 140, 500 }, new long[] { 100, 500 }, 2)]
    [InlineData(new long[] { 10, 300, 310, 600 }, new long[] { 10, 600 }, 1)]
    public void Short_pulses_go_and_a_ringing_edge_keeps_its_first_crossing(long[] edges, long[] expected, long dropped)
    {
        var result = Filter(InPicoseconds(new Probe("a", true, edges)), 50, 3);
        result.Changes.ShouldBe(InPicoseconds(new Probe("a", true, expected)).Changes());
        result.Dropped.Should().Be(dropped);
    }

    [Fact]
    public void Streaming_many_lines_agrees_with_filtering_each_whole_line_alone()
    {
        Gen.Select(Gen.Long[100, 9000], Gen.Int[1, 4], Gen.Long[1, 39], Gen.Int[1, 99], Property.Seed).Holds(60, input =>
        {
            (long samples, int lines, long width, int blockLength, int seed) = input;
            var recorded = Recorded.Noise(new Random(seed), lines, samples, SimTime.PerSecond);
            var expected = InPicoseconds([.. recorded.Probes.Select(probe =>
            {
                int burst = 0;
                var bursts = probe.Edges.Select((edge, i) => (edge, Burst: burst += i == 0 || edge - probe.Edges[i - 1] >= width ? 1 : 0));
                return probe with { Edges = [.. bursts.GroupBy(each => each.Burst).Where(each => each.Count() % 2 == 1)
                    .Select(each => each.First().edge)] };
            })]);

            var (changes, dropped) = Filter(recorded, width, blockLength);

            changes.ShouldBe(expected.Changes());
            dropped.Should().Be((recorded.Probes.Sum(probe => probe.Edges.Length) - expected.Probes.Sum(probe => probe.Edges.Length)) / 2);
        });
    }

    [Fact]
    public void A_line_that_never_rests_does_not_hold_the_others_back()
    {
        var deglitcher = new Deglitcher(new SimTime(50));
        var recorded = InPicoseconds(new Probe("busy", false, [.. Enumerable.Range(1, 100_000).Select(i => (long)i)]),
            new Probe("slow", false, [500]));
        var block = new PinChange[10];

        deglitcher.Add(recorded.Changes());

        block[..deglitcher.Take(block)].Should().Equal(new PinChange(SimTime.Zero, 0), new PinChange(new SimTime(500), 2));
    }
}
