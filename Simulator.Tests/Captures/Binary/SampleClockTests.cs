using System.Numerics;
using Htm16xx.Sim.Captures.Binary;

namespace Htm16xx.Sim.Tests.Captures.Binary;

public class SampleClockTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(1_515_151)]
    [InlineData(24_000_000)]
    [InlineData(16_384_000)]
    [InlineData(999_999_937)]
    [InlineData(80_000_000_000)]
    public void Every_sample_up_to_the_limit_is_at_its_nearest_picosecond(long rateHz)
    {
        var clock = new SampleClock(rateHz);
        var random = new Random(1);
        long Nearest(long sample) => (long)(((new BigInteger(sample) * 2_000_000_000_000) + rateHz) / (2 * rateHz));

        foreach (long first in new[] { 0, random.NextInt64(clock.LastSample / 2), clock.LastSample - SampleClock.StretchLength })
        {
            var stretch = clock.From(first);
            Enumerable.Range(0, SampleClock.StretchLength)
                .Where(i => stretch.TimeOf(i).Picoseconds != Nearest(first + i) || clock.TimeOf(first + i) != stretch.TimeOf(i))
                .Should().BeEmpty();
        }

        clock.TimeOf(clock.LastSample).Should().Be(SimTime.Limit);
    }
}
