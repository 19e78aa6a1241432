using System.Text.Json;
using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Checking;

public sealed class SeveralChipsTests : IDisposable
{
    private const string Rest = " 00 00 00 00 00 00 00 00 00 00 00";
    private const string Shows11 = "C0 06 00 06" + Rest;
    private const string Shows22 = "C0 5B 00 5B" + Rest;
    private const string Shows33 = "C0 4F 00 4F" + Rest;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("D0|D1|D2|D3|D4")]
    [InlineData("CLK|DIO|STB1|STB2|STB3")]
    [InlineData("CLK|DIO|D2|STB|D4")]
    [InlineData("SCK|MOSI|D2|D3|CS")]
    public void Chips_on_shared_lines_are_found_and_listed_in_channel_order(string names)
    {
        CheckResult result = Htm.Check(Saved(Three().Record(names)), new CheckOptions { Chip = "TM1628", Board = "cathode" });

        result.Passed.Should().BeTrue();
        result.Chips.Select(chip => chip.Stb).Should().Equal(names.Split('|')[2..]);
        result.Chips.Select(chip => (chip.Panel.Text, chip.Transactions)).Should().Equal(("11", 4), ("22", 4), ("33", 4));
    }

    [Fact]
    public void Each_chip_gives_what_it_gives_when_checked_alone()
    {
        Chain chain = Three().Send("2", "48").Send("3", "42 01 00 00 00 00");
        chain.Trace.StbHigh = 300;
        string path = Saved(chain.Send("1", "8F", "8E").Record());

        Outcome all = Htm.Run("check", path, "--chip", "TM1628", "--json");

        (all.Exit, all.Json.GetProperty("verdict").GetString()).Should().Be((1, "fail"));
        all.Json.GetProperty("chips").EnumerateArray().Select(Compact).Should()
            .Equal(
            new[] { "D2", "D3", "D4" }.Select(stb => Compact(Htm.Run("check", path, "--chip", "TM1628", "--stb", stb, "--json").Json)));
        all.Json.GetProperty("chips").EnumerateArray().Select(chip => chip.GetProperty("verdict").GetString())
            .Should().Equal("fail", "fail", "pass");

        static string Compact(JsonElement json) => JsonSerializer.Serialize(json);
    }

    [Fact]
    public void Parts_follow_the_strobes_as_given_or_else_the_channels()
    {
        string path = Saved(Three().Record());

        Parts("--chip", "TM1628", "--chip", "HTM1628", "--chip", "TM1668").Should().Equal("D2 TM1628", "D3 HTM1628", "D4 TM1668");
        Parts("--stb", "D4", "--chip", "TM1668", "--stb", "D2", "--chip", "HTM1628").Should().Equal("D2 HTM1628", "D4 TM1668");

        IEnumerable<string> Parts(params string[] options) => Htm.Run(["check", path, "--json", .. options]).Json.GetProperty("chips")
            .EnumerateArray().Select(chip => $"{chip.GetProperty("signals").GetProperty("stb")} {chip.GetProperty("chip")}");
    }

    [Theory]
    [InlineData("check --chip TM1628 --chip TM1668", "the options are for 2 chips, and 3 chips were found")]
    [InlineData("check --chip TM1628 --chip TM1668 --stb D2 --stb D3 --stb D4", "--chip is given 2 times, and --stb 3 times")]
    [InlineData("check --chip TM1628 --stb D2 --stb D2", "two chips are given the same pins")]
    [InlineData("check --chip TM1628 --press K1/KS1", "as in 2:K1/KS1")]
    [InlineData("check --chip TM1628 --press 4:K1/KS1", "there is no chip 4")]
    [InlineData("wave --chip TM1628", "holds 3 chips, and wave takes one. To say which, pass --stb D2 --clk D0 --dio D1, or pass --stb D3")]
    [InlineData("record --chip TM1628 -o never.vec", "record takes one")]
    public void What_cannot_be_meant_is_refused_with_the_way_out(string command, string message)
    {
        Outcome outcome = Htm.Run([.. command.Split(' '), Saved(Three().Record())]);

        outcome.Exit.Should().Be(2);
        outcome.Error.Should().Contain(message);
    }

    [Fact]
    public void A_replay_says_how_to_pick_one()
    {
        const string Head = "version 1\nchip TM1628\nreplay bus.vcd";
        Saved(Three().Record());

        Htm.Run("test", scratch.Write("all.vec", $"{Head}\nexpect text 22")).Error.Should().Contain("stb \"D3\" dio \"D1\"");
        Htm.Run("test", scratch.Write("one.vec", $"{Head} stb \"D3\" dio \"D1\"\nexpect text 22")).Exit.Should().Be(0);
    }

    [Fact]
    public void A_press_is_held_against_its_own_chip()
    {
        string path = Saved(Three().Send("1", "42 00 00 00 00 00").Send("2", "42 01 00 00 00 00").Record());

        Mismatches("2:K1/KS1").Should().Equal(false, false, false);
        Mismatches("2:K2/KS1").Should().Equal(false, true, false);

        IEnumerable<bool> Mismatches(string press) => Htm.Check(path, new CheckOptions { Chip = "TM1628", Presses = [press] })
            .Chips.Select(chip => chip.Findings.Any(finding => finding.Rule == "key-mismatch"));
    }

    [Fact]
    public void Decode_and_show_interleave_the_chips_in_time_order()
    {
        Chain chain = Three();
        chain.Trace.Wait(30_000_000);
        chain.Send("3", "C0 06").Trace.Wait(30_000_000);
        string path = Saved(chain.Send("1", "C0 5B").Record());

        Htm.Run("decode", path, "--chip", "TM1628", "--format", "csv").Lines.Select(line => line.Split(',')[^1])
            .Should().Equal("chip 1 2 3 1 2 3 3 1 2 1 2 3 3 1".Split(' '));
        Htm.Run("show", path, "--chip", "TM1628", "--board", "cathode").Lines.Where(line => line.Contains("  chip "))
            .Select(line => line[line.IndexOf("chip ", StringComparison.Ordinal)..][..12])
            .Should().Equal("chip 3  \"33\"", "chip 1  \"11\"", "chip 2  \"22\"", "chip 3  \"13\"", "chip 1  \"21\"");
    }

    [Theory]
    [InlineData("12", "42 00 00 00 00 00", "1 1 0")]
    [InlineData("123", "42 00", "1 1 1")]
    [InlineData("12", "42", "0 0 0")]
    [InlineData("2", "42 00 00 00 00 00", "0 0 0")]
    public void Two_chips_that_answer_one_read_are_a_double_select(string selected, string read, string counts) =>
        string.Join(' ', Htm.Check(Saved(Three().Send(selected, read).Record()), new CheckOptions { Chip = "TM1628" }).Chips
            .Select(chip => chip.Findings.Where(finding => finding.Rule == "double-select").Sum(finding => finding.Count)))
            .Should().Be(counts);

    [Fact]
    public void Chips_with_a_data_line_each_may_be_read_together()
    {
        Recorded one = Recorded.Of(new Trace().Send("03", "40", Shows11, "8F", "42 00 00 00 00 00"), names: "s c d");
        Probe other = Recorded.Of(new Trace().Send("03", "40", Shows22, "8F", "42 00 00 00 00 00")).Probes[2] with { Name = "e" };

        CheckResult result = Htm.Check(Saved(one.With(other)), new CheckOptions { Chip = "TM1628", Board = "cathode", Strict = true });

        result.Chips.Select(chip => (chip.Panel.Text, chip.Passed)).Should().Equal(("11", true), ("22", true));
    }

    [Theory]
    [InlineData("CLK|DIO|STB|D3", false, 100)]
    [InlineData("CLK|DIO|STB|D3", true, 100)]
    [InlineData("D0|D1|D2|D3", false, 1700)]
    public void A_chip_first_addressed_late_is_not_missed(string names, bool isPiped, int refreshes)
    {
        var chain = new Chain(2);
        for (int n = 0; n < refreshes; n++)
            chain.Send("1", "40", "C0 55 00 AA 00 55 00 AA 00 55 00 AA 00 55 00", "8F");
        chain.Send("2", "03", "40", Shows22, "8F", "48");
        for (int n = 0; n < 200; n++)
            chain.Send("1", "40", Shows11, "8F");
        string path = Saved(chain.Record(names));

        Outcome Run(string command) => isPiped
            ? Htm.Piped(new MemoryStream(File.ReadAllBytes(path)), command, "-", "--chip", "TM1628")
            : Htm.Run(command, path, "--chip", "TM1628");

        Run("check").Should().Match<Outcome>(check => check.Exit == 1 && check.Out.Contains("Chip 2: FAIL: 1 error"));
        if (isPiped)
            Run("decode").Error.Should().Contain("D3 moved only after the pins were found");
        else
            Run("decode").Lines.Count(line => line.StartsWith("   2 ", StringComparison.Ordinal)).Should().Be(5);
    }

    [Fact]
    public void A_chip_that_turns_up_late_on_lines_of_its_own_is_not_missed()
    {
        Recorded first = Recorded.Of(new Trace().Send([.. Enumerable.Repeat(Recorded.Refresh, 200).SelectMany(refresh => refresh)]));
        Recorded late = Recorded.Of(new Trace().Send("40", Shows22, "8F"), names: "t u v");

        CheckResult result = Htm.Check(
            Saved(first.With(late.Probes.Select(probe => probe.Later(first.Samples - late.Samples)))),
            new CheckOptions { Chip = "TM1638", Board = "cathode" });

        result.Chips.Select(chip => chip.Stb).Should().Equal("STB", "t");
        result.Chips[1].Panel.Text.Should().StartWith("22");
    }

    [Fact]
    public void A_line_that_wakes_late_and_is_no_strobe_changes_nothing()
    {
        Recorded bus = Recorded.Of(new Trace().Send([.. Enumerable.Repeat(Recorded.Refresh, 200).SelectMany(refresh => refresh)]));
        string alone = Htm.Run("decode", Saved(bus), "--chip", "TM1638").ToString();

        string path = Saved(bus.With(new Probe("LED", true, [bus.Samples - 9000, bus.Samples - 20])));

        Htm.Run("decode", path, "--chip", "TM1638").ToString().Should().Be(alone);
    }

    [Theory]
    [InlineData("STB1", "STB2", 7, "7 clocks")]
    [InlineData("STB", "STB2", 9, "9 clocks")]
    [InlineData("STB_LEFT", "STB_RIGHT", 8, "STB rises between an address and its data")]
    public void A_named_chip_with_a_broken_driver_fails_the_run(string good, string bad, int clocks, string says)
    {
        CheckResult result = Htm.Check(Saved(WithBrokenChip(good, bad, clocks)), new CheckOptions { Chip = "TM1628" });

        result.Chips.Select(chip => (chip.Stb, chip.Passed)).Should().Equal((good, true), (bad, false));
        result.Chips[1].Findings[0].Message.Should().Contain(says);
    }

    [Theory]
    [InlineData("STB", "D3", true)]
    [InlineData("STB", "SD_CS", false)]
    public void An_unnamed_strobe_with_no_commands_under_it_gets_a_note(string good, string bad, bool isNoted) =>
        Htm.Run("check", Saved(WithBrokenChip(good, bad, clocks: 7)), "--chip", "TM1628").Out.Contains($"pass --stb {bad}")
            .Should().Be(isNoted);

    [Fact]
    public void A_named_strobe_that_is_inverted_does_not_pass()
    {
        Recorded bus = WithBrokenChip("STB1", "STB2", clocks: 7, pause: 1_000_000, isInverted: true);

        Htm.Run("check", Saved(bus), "--chip", "TM1628").ToString().Should().Contain("STB is inverted");
    }

    [Fact]
    public void A_named_strobe_that_never_moves_gets_a_note() =>
        Htm.Run("check", Saved(Recorded.Of(new Trace().Send("40", Shows11, "8F")).With(new Probe("STB2", true, []))), "--chip", "TM1628")
            .Should().Match<Outcome>(check => check.Exit == 0 && check.Out.Contains("\"STB2\" is named like a strobe"));

    // With eight clocks a byte, the second chip's fault is that STB rises after each.
    private static Recorded WithBrokenChip(string good, string bad, int clocks, long pause = 0, bool isInverted = false)
    {
        byte[][] sent = [[0x40], [0xC0, 0x3F, 0x00, 0x5B, 0x00, 0x4F, 0x00], [0x8F], [0x40], [0xC0, 0x66, 0x00, 0x6D], [0x8F]];
        var trace = new Trace().Send("03", "40", Shows11, "8F");
        long from = Recorded.Of(trace).Probes[0].Edges[^1];
        foreach (byte[] bytes in clocks == 8 ? sent.SelectMany(each => each.Chunk(1)) : sent)
        {
            trace.Wait(pause).Open();
            foreach (byte value in bytes)
                trace.Bits(value, clocks);
            trace.Close();
        }

        Recorded all = Recorded.Of(trace);
        Probe stb = all.Probes[0];
        return all with
        {
            Probes =
            [
                new Probe(good, true, [.. stb.Edges.Where(edge => edge <= from)]),
                all.Probes[1],
                all.Probes[2],
                new Probe(bad, !isInverted, [.. stb.Edges.Where(edge => edge > from)]),
            ],
        };
    }

    private static Chain Three() =>
        new Chain(3).Send("123", "03", "40").Send("3", Shows33).Send("1", Shows11).Send("2", Shows22).Send("123", "8F");

    private string Saved(Recorded recorded) => scratch.Write("bus.vcd", Save.Vcd(recorded));
}
