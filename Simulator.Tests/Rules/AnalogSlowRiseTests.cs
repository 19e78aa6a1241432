using System.Text;
using System.Text.Json;
using CsCheck;

namespace Htm16xx.Sim.Tests.Rules;

/// <summary>An oscilloscope's view of a key read, in which a pull-up and the line's capacitance raise DIO.</summary>
public sealed class AnalogSlowRiseTests : IDisposable
{
    private const int SampleNanoseconds = 20;
    private const double Supply = 5;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // With a low of 1 us and 100 ns until the chip lets go, 0.7 VDD is reached in time up to a time constant of 750 ns.
    [Theory]
    [InlineData(20, false)]
    [InlineData(300, false)]
    [InlineData(650, false)]
    [InlineData(900, true)]
    [InlineData(3000, true)]
    [InlineData(10_000, true)]
    public void A_key_bit_that_is_clocked_before_it_is_high_is_a_slow_rise(int timeConstant, bool isSlow) =>
        SlowRiseIn(Scope("42 01 00 00 00", timeConstant)).HasValue.Should().Be(isSlow);

    [Fact]
    public void The_finding_has_the_volts_reached_and_counts_reads()
    {
        JsonElement finding = SlowRiseIn(Scope("42 01 10 00 00|42 00 00 00 00|42 00 00 04 00", 3000)).Value;

        // 5 V x (1 - e^(-0.9 / 3))
        finding.GetProperty("message").GetString().Should().MatchRegex(@"only 1\.[23]\d V");
        finding.GetProperty("count").GetInt32().Should().Be(2);
    }

    [Theory]
    [InlineData(900)]
    [InlineData(1500)]
    [InlineData(3000)]
    [InlineData(6000)]
    public void A_slow_line_is_not_also_a_wrong_level(int timeConstant)
    {
        string path = scratch.Write("scope.csv", Scope("42 01 70 33 45|42 07 00 22 00", timeConstant));

        Htm.Run("check", path, "--chip", "TM1638", "--vdd", "5V").Out.Should().Contain("slow-rise").And.NotContain("input-level");
    }

    [Fact]
    public void A_slow_line_is_no_fault_in_a_read_that_needs_no_rise() => SlowRiseIn(Scope("42 00 00 00 00", 3000)).Should().BeNull();

    [Fact]
    public void Noise_and_a_raised_low_are_no_slow_rise() =>
        Gen.Select(Gen.Double[0, 0.25], Gen.Double[0, 1], Gen.Int[20, 300], Property.Seed).Holds(12, input =>
        {
            (double noise, double chipLow, int timeConstant, int seed) = input;

            SlowRiseIn(Scope("42 01 70 00 45|42 00 00 22 00", timeConstant, chipLow, noise, seed)).Should().BeNull();
        });

    // The host drives DIO hard until the read command is over. From there the chip pulls it down, or lets it rise.
    private static string Scope(string reads, int timeConstant, double chipLow = 0, double noise = 0, int seed = 0)
    {
        PinChange[] changes = new Trace { Setup = 900 }.Send("40", "C0 3F 06", "8F").Send(reads.Split('|')).Changes;
        var random = new Random(seed);
        var text = new StringBuilder("Time (ns),STB (V),CLK (V),DIO (V)\n");
        ulong levels = changes[0].Levels;
        double dio = Supply;
        int falls = 0;
        int transactions = 0;
        for (int time = 0, next = 1; time < changes[^1].Time.Nanoseconds + 2000; time += SampleNanoseconds)
        {
            if (next < changes.Length && changes[next].Time.Nanoseconds <= time)
            {
                ulong fell = levels & ~changes[next].Levels;
                levels = changes[next++].Levels;
                transactions += (fell & Pins.Stb) != 0 ? 1 : 0;
                falls = (levels & Pins.Stb) != 0 ? 0 : falls + ((fell & Pins.Clk) != 0 ? 1 : 0);
            }

            if (transactions <= 3 || falls <= 8)
                dio = Driven(Pins.Dio);
            else
                dio = Driven(Pins.Dio) == 0 ? chipLow : Supply - ((Supply - dio) * Math.Exp(-(double)SampleNanoseconds / timeConstant));
            text.Append($"{time},{Seen(Driven(Pins.Stb)):F3},{Seen(Driven(Pins.Clk)):F3},{Seen(dio):F3}\n");
        }

        return text.ToString();

        double Driven(ulong pin) => (levels & pin) != 0 ? Supply : 0;

        double Seen(double volts) => volts + (noise * ((2 * random.NextDouble()) - 1));
    }

    private JsonElement? SlowRiseIn(string csv) =>
        Htm.Run("check", scratch.Write("scope.csv", csv), "--chip", "TM1638", "--json").Json.GetProperty("findings").EnumerateArray()
            .Cast<JsonElement?>().FirstOrDefault(finding => finding.Value.GetProperty("rule").GetString() == "slow-rise");
}
