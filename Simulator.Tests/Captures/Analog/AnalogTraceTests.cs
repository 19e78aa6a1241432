using Htm16xx.Sim.Captures.Analog;
using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures.Analog;

public class AnalogTraceTests
{
    private const int Pulse = 60;
    private const int Pulses = 200;

    private readonly Random random = new(9);

    // Sample n is at n picoseconds.
    private static (Probe[] Probes, AnalogLevels? Levels) Slice(params float[][] lines)
    {
        var trace = new AnalogTrace((1UL << lines.Length) - 1, []);
        var changes = new List<PinChange>();
        var block = new PinChange[100];
        var volts = new VoltRows((1UL << lines.Length) - 1, 1);
        for (int i = 0; i <= lines[0].Length; i++)
        {
            if (i < lines[0].Length)
            {
                for (int bit = 0; bit < lines.Length; bit++)
                    volts[bit][0] = lines[bit][i];
                trace.Add([new PinChange(new SimTime(i), 0)], volts);
            }
            else
            {
                trace.Finish();
            }

            while (trace.Read(block) is > 0 and int count)
                changes.AddRange(block.AsSpan(0, count));
        }

        return ([.. lines.Select((_, bit) => Probe.From("", changes, 1UL << bit, time => time))], trace.LevelsOf(0));
    }

    private static float[] Square(float rest, float other, int idle = Pulse, int pulse = Pulse) =>
        [.. Enumerable.Range(-idle, idle + (Pulses * pulse)).Select(i => i >= 0 && i / pulse % 2 == 0 ? other : rest)];

    private static long[] SquareEdges(int idle = Pulse, int pulse = Pulse) =>
        [.. Enumerable.Range(0, Pulses).Select(i => idle + ((long)i * pulse))];

    private static float[] ThroughRc(float[] volts, float samples)
    {
        float level = volts[0];
        return [.. volts.Select(target => level += (target - level) * (1 - MathF.Exp(-1 / samples)))];
    }

    // A second-order response that overshoots by about 45%.
    private static float[] Ringing(float[] volts)
    {
        float level = volts[0], speed = 0;
        return [.. volts.Select(target => level += speed += (0.5f * (target - level)) - (0.3f * speed))];
    }

    private float[] Noisy(float[] volts, double deviation) =>
        [.. volts.Select(value =>
            (float)(value + (deviation * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble()))))];

    [Theory]
    [InlineData(5, 0, Pulse)]
    [InlineData(0, 1.8, Pulse)]
    [InlineData(3.3, 0, 100_000)]
    [InlineData(0.33, 0, 100_000)]
    [InlineData(0, 5, 16_383)]
    public void Edges_are_found_at_any_supply_and_after_any_idle_start(float rest, float other, int idle)
    {
        var probe = Slice(Noisy(Square(rest, other, idle), 0.03 * Math.Max(rest, other))).Probes[0];
        probe.StartsHigh.Should().Be(rest > other);
        probe.Edges.Should().Equal(SquareEdges(idle));
    }

    [Theory]
    [InlineData(0, 0.02, 0, false)]
    [InlineData(0, 0.4, 0, false)]
    [InlineData(5, 0.4, 0, true)]
    [InlineData(0.2, 0.1, 0.4, false)]
    [InlineData(0, 0.07, 0.4, false)]
    public void Noise_on_a_flat_line_makes_no_edges(float level, double noise, float converterStep, bool isHigh)
    {
        float[] volts = Noisy([.. Enumerable.Repeat(level, 100_000)], noise);
        var (probes, levels) = Slice(converterStep == 0
            ? volts
            : [.. volts.Select(value => MathF.Round(value / converterStep) * converterStep)]);

        probes[0].Edges.Should().BeEmpty();
        (probes[0].StartsHigh, levels).Should().Be((isHigh, null));
    }

    [Fact]
    public void A_neighbours_crosstalk_makes_no_edges()
    {
        float[] clock = Square(0, 5);
        float[] coupled = [.. clock.Zip(ThroughRc(clock, 4), (sharp, slow) => 0.25f * (sharp - slow))];
        Slice(coupled, clock).Probes[0].Edges.Should().BeEmpty();
    }

    [Theory]
    [InlineData("noise")]
    [InlineData("ringing")]
    [InlineData("slow edges")]
    [InlineData("spikes")]
    public void A_healthy_5_V_signal_has_one_edge_for_each_and_levels_within_the_datasheets(string blemish)
    {
        float[] clean = Square(5, 0);
        float[] volts = blemish switch
        {
            "ringing" => Ringing(clean),
            "slow edges" => ThroughRc(clean, 12),
            "spikes" => [.. clean.Select((value, i) => i % 37 == 0 ? Math.Abs(value - 1.8f) : value)],
            _ => Noisy(clean, 0.3),
        };

        var (probes, levels) = Slice(Noisy(volts, 0.1));

        probes[0].Edges.Should().Equal(SquareEdges(), (found, real) => found >= real && found - real < 16);
        levels.Value.LowestHigh.Volts.Should().BeInRange(4.4, 5.1);
        levels.Value.HighestLow.Volts.Should().BeInRange(-0.1, 0.6);
    }

    [Fact]
    public void A_3_3_V_signal_reads_as_3_3_V_though_it_overshoots_past_4_V()
    {
        float[] volts = Noisy(Ringing(Square(0, 3.3f)), 0.05);
        volts.Max().Should().BeGreaterThan(4.4f);
        Slice(volts).Levels.Value.LowestHigh.Volts.Should().BeApproximately(3.3, 0.1);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(30)]
    [InlineData(Pulse)]
    public void Ringing_past_the_rails_is_no_level_past_them(int pulse)
    {
        float[] volts = Noisy(Ringing(Square(0, 5, pulse: pulse)), 0.05);
        volts.Max().Should().BeGreaterThan(5.5f);

        AnalogLevels levels = Slice(volts).Levels.Value;

        levels.HighestHigh.Volts.Should().BeLessThan(5.5);
        levels.LowestLow.Volts.Should().BeGreaterThan(-0.5);
    }

    [Fact]
    public void One_pulse_past_a_rail_is_found_and_placed()
    {
        float[] volts = Square(0, 3.3f);
        Array.Fill(volts, 5f, 21 * Pulse, Pulse);
        Array.Fill(volts, -0.75f, 50 * Pulse, Pulse);

        AnalogLevels levels = Slice(volts).Levels.Value;

        levels.HighestHigh.Should().Be(new Plateau(5, new SimTime(21 * Pulse)));
        levels.LowestLow.Should().Be(new Plateau(-0.75, new SimTime(50 * Pulse)));
    }

    [Fact]
    public void One_weak_pulse_is_the_worst_and_is_placed()
    {
        float[] volts = Square(0, 5);
        Array.Fill(volts, 3.3f, 21 * Pulse, Pulse);
        Array.Fill(volts, 1.4f, 50 * Pulse, Pulse);

        AnalogLevels levels = Slice(volts).Levels.Value;

        levels.LowestHigh.Should().Be(new Plateau(3.3f, new SimTime(21 * Pulse)));
        levels.HighestLow.Should().Be(new Plateau(1.4f, new SimTime(50 * Pulse)));
    }

    [Fact]
    public void A_pulse_cut_short_on_a_slow_edge_is_no_plateau()
    {
        float[] volts = Square(0, 5, pulse: 200);
        Array.Fill(volts, 0, Pulse + 2000 + 25, 175);
        var (probes, levels) = Slice(ThroughRc(volts, 20));

        probes[0].Edges.Should().HaveCount(Pulses);
        levels.Value.LowestHigh.Volts.Should().BeGreaterThan(4.8);
    }

    [Fact]
    public void Two_samples_a_pulse_are_enough() =>
        Slice(Noisy(Square(5, 0, pulse: 2), 0.1)).Probes[0].Edges.Should().Equal(SquareEdges(pulse: 2));

    [Fact]
    public void Samples_out_of_range_repeat_the_one_before()
    {
        float[] volts = Square(5, 0);
        (volts[10], volts[70], volts[71]) = (float.NaN, 9.9e37f, float.PositiveInfinity);
        Slice(volts).Probes[0].Edges.Should().Equal(SquareEdges());
    }
}
