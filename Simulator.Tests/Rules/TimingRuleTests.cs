using static Htm16xx.Sim.Tests.Support.Bench;

namespace Htm16xx.Sim.Tests.Rules;

public class TimingRuleTests
{
    public static TheoryData<string, string, string, long> Limits => new()
    {
        { "low", "TM1638", "clk-pulse-width", 400 },
        { "high", "TM1638", "clk-pulse-width", 400 },
        { "low", "HTM1628", "clk-pulse-width", 400 },
        { "low", "TM1628", "clk-pulse-width", 500 },
        { "high", "TM1630", "clk-pulse-width", 500 },
        { "stb-high", "TM1638", "stb-pulse-width", 1000 },
        { "setup", "TM1638", "data-setup", 100 },
        { "hold", "TM1638", "data-hold", 100 },
        { "clk-to-stb", "TM1638", "clk-to-stb", 1000 },
        { "read-wait", "HTM1638", "read-wait", 1000 },
        { "read-wait", "TM1638", "read-wait-margin", 2000 },
        { "period", "TM1638", "clk-frequency", 1000 },
    };

    [Theory]
    [MemberData(nameof(Limits))]
    public void An_interval_at_its_limit_passes(string interval, string part, string rule, long limit)
    {
        var chip = With(interval, limit).Play(part);

        chip.Rules().Should().BeEmpty();
        chip.Timing(rule)
            .Should().Match<TimingResult>(t => t.Verdict == TimingVerdict.Pass && t.Shortest == Ns(limit) && t.Limit == Ns(limit));
    }

    [Theory]
    [MemberData(nameof(Limits))]
    public void An_interval_1_ns_under_its_limit_fails(string interval, string part, string rule, long limit)
    {
        var chip = With(interval, limit - 1).Play(part);

        chip.Rules().Should().Equal(rule);
        chip.Timing(rule).Should().Match<TimingResult>(t => t.Verdict == TimingVerdict.Fail && t.Margin == Ns(-1));
    }

    [Theory]
    [InlineData(300, "fail")]
    [InlineData(301, "unproven")]
    [InlineData(400, "unproven")]
    [InlineData(499, "unproven")]
    [InlineData(500, "pass")]
    public void At_10_MHz_a_verdict_needs_a_whole_sample_of_margin(long low, string verdict)
    {
        var chip = With("low", low).Play(sampling: new Sampling(10_000_000, Ns(1)));

        chip.Timing("clk-pulse-width").VerdictWord.Should().Be(verdict);
        chip.Rules().Contains("clk-pulse-width").Should().Be(verdict == "fail");
        chip.Rules().Contains("coarse-sampling").Should().Be(verdict == "unproven");
    }

    // At 24 MHz, 23 samples are 958.3 ns and 25 are 1041.7 ns; a file rounds either way.
    [Theory]
    [InlineData(958, "fail")]
    [InlineData(959, "fail")]
    [InlineData(1000, "unproven")]
    [InlineData(1041, "pass")]
    [InlineData(1042, "pass")]
    public void Rounding_in_the_file_does_not_move_a_whole_number_of_samples(long high, string verdict) =>
        With("stb-high", high).Play(sampling: new Sampling(24_000_000, Ns(1))).Timing("stb-pulse-width").VerdictWord.Should().Be(verdict);

    [Fact]
    public void Data_and_clock_in_one_sample_are_unproven_and_the_note_names_a_rate_that_settles_it()
    {
        var chip = new Trace { Low = 3000, High = 3000, Setup = 0 }.Send("C0 55").Play(sampling: new Sampling(1_000_000, Ns(1)));

        chip.Ram().Should().StartWith("55");
        chip.Finding("coarse-sampling").Message.Should().Be("1 MHz is too slow to settle data-setup; 24 MHz should do");
    }

    [Fact]
    public void A_finding_groups_its_repeats_and_places_the_first_and_the_worst()
    {
        var trace = new Trace().Send("40").Open().Bytes("C0").Bits(0, 3);
        trace.Setup = 100;
        trace.Low = 350;
        long firstRise = trace.Bits(0, 1).Now;
        trace.Bits(0, 11).Low = 200;
        trace.Bits(0, 1).Close();

        var finding = trace.Play().Finding("clk-pulse-width");

        finding.Count.Should().Be(13);
        finding.Places[0].Place.Should().Match<Place>(p => p.Time == Ns(firstRise) && p.Transaction == 2 && p.Byte == 2 && p.Bit == 3);
        finding.Worst.Place.Should().Match<Place>(p => p.Byte == 3 && p.Bit == 7);
        finding.Message.Should().Be("CLK held a level for 200 ns at worst; the limit is 400 ns");
    }

    [Fact]
    public void A_frame_with_no_whole_byte_is_not_judged()
    {
        var trace = new Trace().Send("40");
        (trace.StbHigh, trace.Low, trace.High, trace.Setup, trace.ClkToStb) = (50, 50, 50, 10, 50);
        trace.Open().Bits(0x55, 7).Close();
        (trace.StbHigh, trace.Low, trace.High, trace.Setup, trace.ClkToStb) = (2000, 1000, 1000, 500, 2000);

        var chip = trace.Send("8F").Play();

        chip.Rules().Should().Equal("partial-byte");
        chip.Timing("clk-pulse-width").Shortest.Should().Be(Us(1));
    }

    [Fact]
    public void Setup_and_hold_do_not_apply_to_the_bits_that_the_chip_drives()
    {
        var trace = new Trace().Open().Bytes("42").Wait(2000);
        trace.Setup = 10;

        trace.Bytes("01 00 00 00").Close().Play().Rules().Should().BeEmpty();
    }

    [Fact]
    public void Without_times_nothing_is_measured()
    {
        var chip = With("low", 150).Play(sampling: Sampling.Untimed);

        chip.Rules().Should().BeEmpty();
        Assessment.Of(chip).Timing.Should().OnlyContain(result => result.Verdict == TimingVerdict.NotChecked);
    }

    private static Trace With(string interval, long ns) => (interval switch
    {
        "low" => new Trace { Low = ns, Setup = Math.Min(ns, 250) },
        "high" => new Trace { High = ns },
        "stb-high" => new Trace { StbHigh = ns },
        "setup" => new Trace { Setup = ns },
        "hold" => new Trace().Open().Bits(0, 1).Wait(ns).Set(Pins.Dio, true).Bits(0x20, 7).Close(),
        "clk-to-stb" => new Trace { ClkToStb = ns },
        "read-wait" => new Trace { ReadWait = ns, High = 600 },
        _ => new Trace { Low = 500, High = ns - 500, Setup = 250 },
    }).Send("40", "C0 55 AA", "42 00 00");
}
