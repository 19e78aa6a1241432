namespace Htm16xx.Sim.Tests.Cli;

public sealed class CheckCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_JSON_has_the_promised_fields()
    {
        var trace = new Trace { ReadWait = 1500, High = 600 }.Send("C0 3F", "8B", "42 00 00 00 00");

        var json = Check(trace, "--json", "--board", "cathode").Json;

        string Raw(params string[] path) => string.Concat(path.Aggregate(json, (at, name) => at.GetProperty(name)).GetRawText().Split());
        Raw("chip").Should().Be("\"TM1638\"");
        Raw("signals").Should().Be("""{"stb":"STB","clk":"CLK","dio":"DIO"}""");
        Raw("transactions").Should().Be("3");
        Raw("findings").Should().StartWith("""[{"rule":"read-wait-margin","severity":"warning","count":1,"first_ns":62700,"message":""");
        Raw("timing", "read-wait").Should().Be("""{"min_ns":1500,"limit_ns":1000,"margin_ns":500,"at_ns":62700,"verdict":"pass"}""");
        Raw("state").Should().StartWith("""{"ram":[63,null,""").And.EndWith("""null],"display_on":true,"brightness":3,"grids":8}""");
        Raw("panel").Should().Be(
            """{"board":"cathode","board_is_guess":false,"text":"0???????","text_is_guess":false,"leds":[],"unnamed_leds":[]}""");
    }

    [Theory]
    [InlineData("8F", "", 0)]
    [InlineData("8F", "--strict", 0)]
    [InlineData("9F", "", 0)]
    [InlineData("9F", "--strict", 1)]
    [InlineData("9F", "--strict --ignore reserved-bits", 0)]
    [InlineData("48", "", 1)]
    [InlineData("58", "--strict --ignore test-mode", 1)]
    [InlineData("58", "--strict --ignore test-mode --ignore RESERVED-BITS", 0)]
    public void The_exit_code_follows_the_findings(string command, string options, int exit) =>
        Check(new Trace().Send(command), options.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Exit.Should().Be(exit);

    [Theory]
    [InlineData("K3/KS1@5ms..40ms", "01", 0)]
    [InlineData("K3/KS1@5ms..40ms", "00", 1)]
    [InlineData("K3/KS1@5ms..", "10", 1)]
    [InlineData("K3/KS1@28ms..40ms", "00", 0)]
    [InlineData("K3/KS1@28ms..40ms", "01", 0)]
    [InlineData("K3/KS1@1ms..10ms", "01", 1)]
    [InlineData("S1", "01", 0)]
    public void Key_bytes_must_follow_from_the_presses_at_some_phase(string press, string firstByte, int exit)
    {
        var outcome = Check(new Trace().Wait(30_000_000).Send($"42 {firstByte} 00 00 00"), "--press", press, "--board", "led-and-key");

        (outcome.Exit, outcome.Out.Contains("key-mismatch", StringComparison.Ordinal)).Should().Be((exit, exit == 1));
    }

    [Fact]
    public void A_press_without_times_is_down_before_time_0_too()
    {
        string rows = string.Concat(new Trace().Wait(30_000_000).Send("42 01 00 00 00").Changes.Select(change =>
            $"{(change.Time.Picoseconds / 1e12) - 0.1:F9},{change.Levels & 1},{change.Levels >> 1 & 1},{change.Levels >> 2}\n"));
        string[] args = ["check", scratch.Write("t.csv", "Time [s],STB,CLK,DIO\n" + rows), "--chip", "TM1638", "--press"];

        Htm.Run([.. args, "K3/KS1"]).Exit.Should().Be(0);
        Htm.Run([.. args, "K3/KS1@0.."]).Exit.Should().Be(1);
    }

    [Fact]
    public void A_guessed_code_page_of_a_board_file_is_noted()
    {
        string board =
            scratch.Write("b.toml", System.Text.Encoding.Latin1.GetBytes("version = 1\n[leds]\n\"T\u00fcr\" = \"SEG1/GRID1\"\n"));

        Check(new Trace().Send("C0 01", "8F"), "--board", board)
            .Out.Should().Contain("lit: T\u00fcr").And.MatchRegex("note: .*b.toml.*1252");
    }

    [Fact]
    public void Key_bytes_come_from_DOUT_where_it_is_separate()
    {
        var trace = new Trace().Set(Pins.Dout, true).Open().Bytes("42").Wait(2000).Bits(0xFF, 1).Wait(500).Set(Pins.Dout, false)
            .Bits(0xFF, 7).Close();

        Htm.Run("decode", scratch.Write("t.vcd", trace.ToVcd()), "--chip", "TM1629").Should()
            .Match<Outcome>(o => o.Out.Contains("42 01 ") && o.Out.Contains("K3/KS1") && o.Error.Contains("its twin, HTM1629F"));
    }

    [Theory]
    [InlineData("--chip TM1683", "Did you mean TM1638?")]
    [InlineData("--chip TM1637", "two-wire")]
    [InlineData("--chip nowhere.toml", "nowhere.toml: no such file")]
    [InlineData("--chip TM1638 --board cathod", "Did you mean cathode?")]
    [InlineData("--chip TM1638 --ignore read-wiat", "Did you mean read-wait?")]
    [InlineData("--chip TM1638 --strcit", "Did you mean --strict?")]
    [InlineData("--chip TM1638 --stb nothing", "nothing")]
    [InlineData("--chip TM1638 --stb CLK --clk STB", "no transaction")]
    [InlineData("--chip TM1638 --fosc fast", "--fosc 'fast': give a frequency")]
    [InlineData("--chip TM1638 --press K1/KS1@5..20", "its unit")]
    [InlineData("--chip TM1638 --press K1/KS1@5ms..2ms", "must end after")]
    [InlineData("--chip TM1638 --press KEY1", "has no key KEY1")]
    [InlineData("--chip", "--help")]
    public void A_wrong_option_gets_one_message_and_exit_2(string options, string message)
    {
        var outcome = Htm.Run(["check", scratch.Write("t.vcd", new Trace().Send("8F").ToVcd()), .. options.Split(' ')]);

        (outcome.Exit, outcome.Out).Should().Be((2, ""));
        outcome.Error.Should().StartWith("htm16xx: ").And.Contain(message);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("Dear diary,\ntoday I soldered.\n")]
    [InlineData("$timescale 1ns $end\n$scope module bus $end\n$var wire 1 ! ST")]
    [InlineData("$timescale 1ns $end $var wire 1 ! TX $end $enddefinitions $end #0 1! #5 0!\n")]
    public void A_missing_empty_wrong_cut_or_pinless_file_is_named_with_exit_2(string? text)
    {
        string path = text is null ? scratch.PathOf("absent.vcd") : scratch.Write("bad.vcd", text);

        var outcome = Htm.Run("check", path, "--chip", "TM1638");

        (outcome.Exit, outcome.Out).Should().Be((2, ""));
        outcome.Error.Should().StartWith($"htm16xx: {path}");
    }

    [Fact]
    public void A_capture_with_no_transaction_never_passes()
    {
        Check(new Trace().Bytes("8F")).Exit.Should().Be(2);
        Check(new Trace().Open().Bits(0, 7).Close()).Exit.Should().Be(2);
    }

    [Theory]
    [InlineData("03|CD 00|42 00 00 00 00 00", "TM1628, HTM1628, HTM1667, HTM1668, TM1668", "TM1638")]
    [InlineData("CF 00|42 01 00 00 00", "TM1638", "TM1628")]
    [InlineData("03|CF 01", "No part fits all", "It fits")]
    public void Where_a_part_is_needed_those_that_fit_are_listed(string traffic, string listed, string unlisted)
    {
        var outcome = Htm.Run("wave", scratch.Write("t.vcd", new Trace().Send(traffic.Split('|')).ToVcd()));

        outcome.Exit.Should().Be(2);
        outcome.Error.Should().Contain("--chip").And.Contain(listed).And.NotContain(unlisted);
    }

    [Fact]
    public void Control_characters_in_names_never_reach_the_terminal()
    {
        string board = scratch.Write("b.toml", "version = 1\nname = \"\\u001b[2J\"\n[leds]\n\"\\u001b]0;x\" = \"SEG1/GRID1\"\n");

        Check(new Trace().Send("C0 01", "8F"), "--board", board)
            .Out.Should().Contain("lit: \\u001B]0;x").And.NotContain("\e");
        Htm.Run("chips", "\e[2J").Error.Should().NotContain("\e");
    }

    private Outcome Check(Trace trace, params string[] options) =>
        Htm.Run(["check", scratch.Write("t.vcd", trace.ToVcd()), "--chip", "tm1638", .. options]);
}
