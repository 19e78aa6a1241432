using CsCheck;
using Htm16xx.Sim.Tests.Reference;

namespace Htm16xx.Sim.Tests.Vectors;

/// <summary>Whatever <c>record</c> writes, <c>test</c> takes.</summary>
public sealed class RecordingLimitTests : IDisposable
{
    private const long Second = 1_000_000_000;
    private const long Day = 86_400 * Second;
    private const string Blank = "00 00 00 00 00 00 00 00 00 00 00 00 00 00 00";

    private readonly Scratch scratch = new();

    private string Golden => scratch.PathOf("golden.vec");

    public void Dispose() => scratch.Dispose();

    // 49.9 days in all. To two digits, the first rounds down and the others up, past 50 days.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(34)]
    public void A_capture_of_nearly_fifty_days_is_recorded_with_every_display(int pauses)
    {
        Trace trace = Lit("00");
        for (int pause = 1; pause <= pauses; pause++)
            trace.Wait(499 * Day / 10 / pauses).Send($"C0 {pause:X2}");

        RecordAndTest(trace.Wait(Second).ToVcd()).Should().Contain($"({pauses + 1} displays)");
    }

    [Fact]
    public void A_capture_from_long_before_time_zero_may_last_longer_than_a_vector()
    {
        PinChange[] changes = Lit("06").Wait(Second).Send("C0 5B").Wait(Second).Send("C0 4F").Changes;
        IEnumerable<string> rows = changes.Select(change =>
        {
            decimal seconds = change.Time.Nanoseconds / Second;
            seconds += seconds < 1 ? -4_000_000 : 4_000_000;
            ulong levels = change.Levels;
            return FormattableString.Invariant($"{seconds:0.000000000},{levels & 1},{levels >> 1 & 1},{levels >> 2}\n");
        });

        RecordAndTest("Time [s],STB,CLK,DIO\n" + string.Concat(rows)).Should().Contain("(3 displays)");
        File.ReadAllText(Golden).Should().Contain("a vector lasts at most 50 days");
    }

    [Fact]
    public void A_slow_first_transaction_does_not_take_the_fast_ones_past_the_limit()
    {
        Trace trace = new Trace { Low = Second / 2, High = Second / 2 }.Send("40").Wait(495 * Day / 10);
        trace.Low = 1000;
        trace.High = 1000;
        trace.Send([.. Enumerable.Repeat($"C0 06 {Blank}", 700), "8A"]);

        RecordAndTest(trace.Wait(Second).ToVcd()).Should().Contain("(2 displays)");
    }

    [Fact]
    public void A_gap_inside_a_transaction_closes_it_and_what_was_forgotten_is_not_expected()
    {
        Trace trace = Lit("06").Wait(Second).Open().Bytes("C0 06");
        long from = trace.Now + 100;
        trace.Wait(Second).Close();
        long until = trace.Now;
        trace.Send("C0 5B").Wait(Second).Send("40", $"C0 4F {Blank}", "8A").Wait(Second);
        string dump = trace.ToVcd()
            .Replace($"#{until}\n1!\n", $"#{from}\n$dumpoff x! x\" x# $end\n#{until}\n$dumpon 1! 1\" 0# $end\n", StringComparison.Ordinal);

        RecordAndTest(dump).Should().Contain("(2 displays)");
        File.ReadAllLines(Golden).Should().ContainInOrder("expect text \"1\"", "bytes C0 06", "stb 1", "expect text \"3\"");
        Record(dump).Error.Should().Contain("nothing is expected until the whole display is written again");
    }

    [Fact]
    public void Names_too_long_for_a_line_are_written_as_pins()
    {
        string board = scratch.Write("board.toml", $"version = 2\n[leds]\n{new string('a', 70_000)} = \"SEG1/GRID1\"\n");

        RecordAndTest(Lit("01").Wait(Second).ToVcd(), "--board", board);
        File.ReadAllLines(Golden).Should().Contain("expect leds SEG1/GRID1");
    }

    [Fact]
    public void An_error_that_only_the_whole_bytes_have_is_allowed()
    {
        Trace trace = new Trace().Send("C3 13").Open().Bytes("C2").Bits(1, 2).Close().Send("42").Open().Bits(2, 2).Close()
            .Open().Bytes("3A 22 6C A2 00 00 7C 9F").Bits(2, 2).Close();

        RecordAndTest(trace.Wait(Second).ToVcd());
        File.ReadAllText(Golden).Should().Contain("allow stb-per-byte  # The capture did not have this");
    }

    [Theory]
    [InlineData("TM1638")]
    [InlineData("HTM1628")]
    [InlineData("TM1620")]
    public void Any_traffic_that_is_recorded_passes_its_own_vector(string name)
    {
        int recorded = 0;

        Gen.Select(Traffic.Illegal(ReferencePart.Named(name), 5, 30), Gen.Bool).Holds(15, input =>
        {
            var trace = new Trace();
            foreach (PinChange change in (input.Item1 with { LongestPause = 9_000_000_000 }).Changes())
            {
                trace.Wait((long)change.Time.Nanoseconds - trace.Now);
                Array.ForEach([Pins.Stb, Pins.Clk, Pins.Dio], pin => trace.Set(pin, (change.Levels & pin) != 0));
            }

            string capture = scratch.Write("any.vcd", trace.ToVcd());
            string[] chip = ["--chip", name, "--board", "cathode", $"--power-on={input.Item2}"];
            if (Htm.Run(["record", capture, .. chip, "-o", Golden, "--force"]).Exit != 0)
                return;
            recorded++;
            Htm.Run("test", Golden).ToString().Should().StartWith("exit 0");
        });

        recorded.Should().BeGreaterThan(5);
    }

    private static Trace Lit(string first) => new Trace().Send("40", $"C0 {first} {Blank}", "8A");

    private Outcome Record(string capture, params string[] options) =>
        Htm.Run(["record", scratch.Write("capture", capture), "--chip", "TM1638", "-o", Golden, "--force", .. options]);

    // Returns what holding the capture against its own vector prints.
    private string RecordAndTest(string capture, params string[] options)
    {
        Record(capture, options).ToString().Should().StartWith("exit 0");
        Htm.Run("test", Golden).ToString().Should().StartWith("exit 0");
        Outcome compared = Htm.Run("test", Golden, "--capture", scratch.PathOf("capture"));
        compared.ToString().Should().StartWith("exit 0");
        return compared.Out;
    }
}
