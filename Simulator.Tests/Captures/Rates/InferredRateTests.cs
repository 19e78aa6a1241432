using System.Text;
using CsCheck;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Tests.Captures.Fixtures;
using Htm16xx.Sim.Tests.Captures.Text;

namespace Htm16xx.Sim.Tests.Captures.Rates;

public sealed class InferredRateTests : IDisposable
{
    private const string Numbered = "Channel_0 Channel_1 Channel_2";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_rate_survives_times_that_are_off_by_their_last_digit() =>
        Gen.Select(Gen.OneOf(1, 2, 4, 5, 8, 10, 12, 16, 20, 24), Gen.Int[-1, 0], Property.Seed).Holds(60, input =>
        {
            (int megahertz, int leastError, int seed) = input;
            var random = new Random(seed);
            long sample = 0;
            var rows = Enumerable.Range(0, 300).Select(i =>
            {
                sample += random.Next(3, 40);
                return $"{(sample * 1000 / megahertz) + random.Next(leastError, 2)},{i & 1}\n";
            });

            Reading.Of("Time [ns],A\n" + string.Concat(rows)).Reader.Sampling.RateHz.Should().Be(megahertz * 1_000_000L);
        });

    [Theory]
    [InlineData("", Numbered, true)]
    [InlineData("", "STB CLK CH2", true)]
    [InlineData("$version ChronoVu LA-8 $end", "STB CLK DIO", true)]
    [InlineData("$comment exported by some logic analyser $end", "D0 D1 D2", true)]
    [InlineData("", "D0 D1 D2", false)]
    [InlineData("", "STB CLK DIO", false)]
    [InlineData("$version Wokwi Logic Analyzer $end", Numbered, false)]
    public void A_VCD_has_a_rate_if_it_shows_an_analyzer(string header, string names, bool isSampled)
    {
        Loaded loaded = Load.Bus(Save.Text($"{header}\n{SampledVcd(names)}"));

        loaded.Sampling.RateHz.Should().Be(isSampled ? 2_000_000 : null);
    }

    [Fact]
    public void A_VCD_and_a_CSV_of_one_capture_have_one_rate() =>
        Gen.Select(Gen.OneOf(2, 4, 12, 16, 24, 50, 100), Gen.Int[1001, 1999], Gen.Int[1001, 1999]).Holds(15, input =>
        {
            var trace = new Trace { Low = input.Item2, High = input.Item3 }.Send(Recorded.Refresh);
            var recorded = Recorded.Of(trace, input.Item1 * 1_000_000L, Numbered);

            long? ofVcd = Load.Bus(Save.Vcd(recorded)).Sampling.RateHz;

            ofVcd.Should().Be(Load.Bus(Save.Csv(recorded)).Sampling.RateHz);
            (recorded.RateHz % ofVcd).Should().Be(0);
        });

    [Fact]
    public void A_legal_bus_in_an_analyzers_VCD_is_unproven_and_no_error()
    {
        Outcome outcome = Check("a.vcd", SampledVcd(Numbered));

        outcome.Exit.Should().Be(0);
        outcome.Out.Should().Contain("2 MHz (inferred)").And.Contain("coarse-sampling");
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("$version Icarus Verilog $end\n", false)]
    public void A_failure_within_one_step_of_a_grid_says_so_unless_a_simulator_is_named(string header, bool saysSo)
    {
        Outcome outcome = Check("a.vcd", header + SampledVcd("STB CLK DIO"));

        outcome.Exit.Should().Be(1);
        Squeezed(outcome).Contains("fit an analyzer at 2 MHz, one sample of which would leave data-setup unproven").Should().Be(saysSo);
    }

    [Fact]
    public void A_failure_by_more_than_a_step_is_not_excused()
    {
        Outcome outcome = Check("a.vcd", new Trace { Low = 300, Setup = 200, High = 1100 }.Send(Recorded.Refresh).ToVcd());

        outcome.Exit.Should().Be(1);
        outcome.Out.Should().NotContain("analyzer");
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("vcd")]
    public void A_fault_long_after_a_regular_start_raises_the_rate_and_is_found(string format)
    {
        var recorded = Recorded.Of(LateFault(), 8_000_000, Numbered);

        Outcome outcome = Check("a", Encoding.UTF8.GetString(format == "csv" ? Save.Csv(recorded) : Save.Vcd(recorded)));

        outcome.Exit.Should().Be(1);
        outcome.Out.Should().Contain("8 MHz (inferred)").And.Contain("clk-pulse-width").And.NotContain("Give the true rate");
    }

    [Fact]
    public void A_pipe_cannot_be_read_ahead_so_there_the_late_fault_gets_a_note()
    {
        var pipe = new MemoryStream(Save.Csv(Recorded.Of(LateFault(), 8_000_000)));

        Loaded loaded = Load.Bus("-", new CaptureOptions { StandardInput = pipe });

        loaded.Sampling.RateHz.Should().Be(1_000_000);
        loaded.Notes.Should().ContainSingle().Which.Should().Match("*1 MHz*--sample-rate*");
    }

    [Fact]
    public void Times_that_lose_digits_as_they_grow_do_not_raise_the_rate()
    {
        var random = new Random(3);
        long sample = 0;
        var rows = Enumerable.Range(0, 30_000).Select(i => $"{(sample += random.Next(12, 30)) / 12e6:g6},{i & 1},{i & 1},1\n");

        Load.Channels(scratch.Write("a.csv", "Time [s],A,B,C\n" + string.Concat(rows)), [0]).Sampling.RateHz.Should().Be(12_000_000);
    }

    // Every edge is on a whole microsecond, until one clock pulse of 125 ns.
    private static Trace LateFault()
    {
        var trace = new Trace { Low = 2000, Setup = 1000, High = 3000 };
        for (int i = 0; i < 40; i++)
            trace.Send(Recorded.Refresh);
        trace.High = 125;
        return trace.Send("8F");
    }

    // DIO moves 200 ns before the clock, which an analyzer at 2 MHz often sees as one moment.
    private static string SampledVcd(string names) => Encoding.UTF8.GetString(
        Save.Vcd(Recorded.Of(new Trace { Low = 1700, High = 1600, Setup = 200 }.Send(Recorded.Refresh), 2_000_000, names)));

    private static string Squeezed(Outcome outcome) =>
        string.Join(' ', outcome.Out.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));

    private Outcome Check(string name, string text) => Htm.Run("check", scratch.Write(name, text), "--chip", "TM1638");
}
