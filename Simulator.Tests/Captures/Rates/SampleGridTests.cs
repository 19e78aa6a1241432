using CsCheck;
using Htm16xx.Sim.Captures.Rates;
using Htm16xx.Sim.Tests.Captures.Text;

namespace Htm16xx.Sim.Tests.Captures.Rates;

public class SampleGridTests
{
    [Theory]
    [InlineData(24_000_000, 9)]
    [InlineData(24_000_000, 15)]
    [InlineData(16_000_000, 9)]
    [InlineData(12_000_000, 8)]
    [InlineData(6_250_000, 9)]
    [InlineData(48_000_000, 9)]
    [InlineData(125_000_000, 9)]
    [InlineData(400_000_000, 12)]
    [InlineData(500_000_000, 9)]
    [InlineData(1_000_000, 6)]
    [InlineData(20_000, 9)]
    [InlineData(7_000_000, 9)]
    [InlineData(14_745_600, 9)]
    public void The_rate_is_found_from_rounded_times(long rate, int decimals)
    {
        Gen.Select(Gen.Long[-1000, 999], Gen.Long[1, 99], Property.Seed).Holds(10, input =>
        {
            (long sample, long shortest, int seed) = input;
            var random = new Random(seed);
            var rows = Enumerable.Range(0, 300).Select(i =>
            {
                sample += shortest + random.Next(i % 16 == 0 ? 100_000 : 40);
                return $"{((decimal)sample / rate).ToString($"F{decimals}")},{i & 1}\n";
            });
            var reader = Reading.Of("Time [s],A\n" + string.Concat(rows)).Reader;
            reader.Sampling.Should().Be(new Sampling(rate, new SimTime((long)Math.Max(1, Math.Pow(10, 12 - decimals)))));
            reader.RateIsInferred.Should().BeTrue();
        });
    }

    [Fact]
    public void A_short_and_regular_capture_never_seems_finer_than_its_analyzer()
    {
        var random = new Random(1);
        int exact = 0, tries = 0;
        foreach (long megahertz in (long[])[1, 2, 3, 4, 6, 8, 10, 12, 16, 20, 24, 25, 32, 48, 50, 100])
        {
            for (int i = 0; i < 120; i++, tries++)
            {
                int bytes = random.GetItems([1, 2, 19], 1)[0], jitter = random.GetItems([0, 0, 5, 300], 1)[0];
                long[] edges = Edges(bytes, random.Next(1000, 4000), random.Next(1000, 4000), () => random.Next(jitter + 1));
                decimal offset = i % 3 == 0 ? random.Next(-9_000_000, 0) / 7m : 0;
                var rounding = i % 2 == 0 ? MidpointRounding.ToEven : MidpointRounding.ToNegativeInfinity;
                long[] times = [.. edges.Select(edge =>
                    1000 * (long)Math.Round(Math.Ceiling(edge * megahertz / 1000m) * 1000 / megahertz + offset, rounding))];

                long found = SampleGrid.RateOf(times, quantum: 1000).Value;

                found.Should().BeLessThanOrEqualTo(megahertz * 1_000_000, $"of try {i} at {megahertz} MHz");
                exact += found == megahertz * 1_000_000 ? 1 : 0;
            }
        }

        // The rest use only every second or third sample.
        exact.Should().BeGreaterThan(tries * 8 / 10);
    }

    [Theory]
    [InlineData(1000, 1000)]
    [InlineData(500, 500)]
    [InlineData(400, 600)]
    [InlineData(100, 900)]
    [InlineData(700, 1400)]
    public void Nanoseconds_that_add_up_disprove_a_grid(int low, int high)
    {
        foreach (int every in (int[])[2, 16, 50])
        {
            int edge = 0;
            long[] times = [.. Edges(19, low, high, () => ++edge % every == 0 ? -1 : 0).Select(time => 1000 * time)];
            SampleGrid.RateOf(times, quantum: 1000).Should().Be(1_000_000_000, $"one step in {every} is short");
        }
    }

    [Fact]
    public void An_unusual_exact_grid_needs_many_different_intervals()
    {
        var random = new Random(2);
        SampleGrid.RateOf([.. Edges(4, 660, 1320, () => 0).Take(30).Select(time => 1000 * time)], 1000).Should().Be(50_000_000);
        long now = 0;
        SampleGrid.RateOf([.. Enumerable.Range(0, 99).Select(_ => now += 660_000L * random.Next(1, 30))], 1000).Should().Be(1_515_152);
    }

    [Fact]
    public void Times_kept_to_six_digits_are_as_coarse_as_the_largest()
    {
        var rows = Edges(19, 1013, 1107, () => 0).Select((edge, i) => $"{Math.Ceiling(edge * 0.024) / 24e6:g6},{i & 1}\n");
        Reading.Of("Time [s],A\n" + string.Concat(rows)).Reader.Sampling.Should().Be(new Sampling(24_000_000, SimTime.FromNanoseconds(1)));
    }

    [Fact]
    public void Times_on_no_grid_have_the_rate_of_their_last_place()
    {
        Gen.Long[500, 19_999].Array[30, 330].Holds(300, steps =>
        {
            long now = 0;
            long[] times = [.. steps.Select(step => now += 1000 * step)];
            SampleGrid.RateOf(times, quantum: 1000).Should().Be(1_000_000_000);
        });
    }

    [Theory]
    [InlineData("0.000000000,1\n0.001000000,0\n0.002000000,1\n", 1_000_000_000L)]
    [InlineData("0,1\n0.1,0\n0.2,1\n", null)]
    public void A_few_rows_do_not_give_a_coarse_rate(string rows, long? rate) =>
        Reading.Of("Time [s],A\n" + rows).Reader.Sampling.RateHz.Should().Be(rate);

    [Fact]
    public void Whole_nanoseconds_padded_with_zeros_still_show_their_rate()
    {
        var rows = Enumerable.Range(0, 100).Select(i => $"{i * (i + 11) / 2 / 24e6m:F9}000000,{i & 1}\n");
        Reading.Of("Time[s],A\n" + string.Concat(rows)).Reader.Sampling.Should().Be(new Sampling(24_000_000, SimTime.FromNanoseconds(1)));
    }

    [Fact]
    public void A_later_pulse_that_disproves_the_rate_is_noted()
    {
        string csv = "Time [ns],A\n" + string.Concat(Enumerable.Range(0, 3000).Select(i => $"{i * 1000},{i & 1}\n"));
        Reading.Of(csv).Reader.Notes.Should().BeEmpty();
        Reading.Of(csv + "2999300,0\n").Reader.Notes.Should().ContainSingle().Which.Should().Match("*1 MHz*300 ns apart*`SampleRateHz`*");
    }

    [Fact]
    public void A_stated_rate_is_not_inferred()
    {
        var reader = Reading.Of("; Sample rate: 25 MHz\nTime(s), A\n0,1\n0.001,0\n").Reader;
        (reader.Sampling.RateHz, reader.RateIsInferred).Should().Be((25_000_000, false));
    }

    // A clock's edges in nanoseconds, with a pause after every fourth byte.
    private static long[] Edges(int bytes, int low, int high, Func<int> extra)
    {
        long now = 10_000;
        return [.. Enumerable.Range(0, 16 * bytes + 2).Select(i => now += (i % 64 == 63 ? 7000 : i % 2 == 0 ? low : high) + extra())];
    }
}
