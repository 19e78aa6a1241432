using System.Xml.Linq;

namespace Htm16xx.Sim.Tests.Vectors;

public sealed class TestCommandTests : IDisposable
{
    // Shows "50.1" and LED1 at brightness 2, with S1 read. A line added to it is line 9.
    private const string Scene = """
        version 1
        chip TM1638
        board led-and-key
        send C0 6D 01 BF 00 06 00*11
        send 8A
        press S1
        at 9.7ms
        read 4

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("text \"SO.I  \"", "text \"SO1\"", "\"50.1\"")]
    [InlineData("text \"50.1\"", "text \" 50.1\"", "\"50.1\"")]
    [InlineData("text \"50.1\"", "text \"5o.1\"", "\"50.1\"")]
    [InlineData("text \"50.1\"", "text \"50.\"", "\"50.1\"")]
    [InlineData("leds led1", "leds none", "LED1")]
    [InlineData("leds SEG9/GRID1", "leds LED1 LED2", "LED1")]
    [InlineData("leds GRID1/SEG9", "leds GRID2/SEG9", "LED1")]
    [InlineData("active SEG1 SEG3-SEG4 seg7..6 SEG9", "active SEG1-SEG3", "SEG1 SEG3 SEG4 SEG6 SEG7 SEG9")]
    [InlineData("display on", "display off", "on")]
    [InlineData("brightness 2", "brightness 3", "2")]
    [InlineData("ram 02: BF xx 06", "ram 02: BF 00 --", "BF 00 06")]
    [InlineData("grids 8", "grids 7", "8")]
    [InlineData("address 0", "address 0F", "00")]
    [InlineData("addressing auto", "addressing fixed", "auto")]
    [InlineData("keys 01 00*3", "keys 01 00", "01 00 00 00")]
    [InlineData("pin STB 1", "touch A0FF", "no whole word was read")]
    [InlineData("pin GRID1 1 SEG1 1", "pin GRID1 1 SEG1 0", "GRID1 1 SEG1 1")]
    [InlineData("active SEG1 SEG3-4 SEG6-7 SEG9", "active SEG1", "SEG1 SEG3 SEG4 SEG6 SEG7 SEG9")]
    [InlineData("pulse GRID1 low 132.001us", "pulse GRID1 low 132.002us", "132 us")]
    [InlineData("pulse GRID1 high 4.62ms", "pulse SEG10 high 66us", "no such pulse")]
    [InlineData("period GRID1 4.8ms within 2%", "period GRID1 4.8ms within 47us", "4.752 ms")]
    [InlineData("no finding test-mode", "finding test-mode", "never")]
    public void Each_expectation_can_pass_and_fail(string right, string wrong, string actual)
    {
        Test(Scene + "expect " + right).Exit.Should().Be(0);

        var outcome = Test(Scene + "expect " + wrong);

        outcome.Exit.Should().Be(1);
        outcome.Out.Should().Contain("a.vec:9: ").And.Contain("actual:   " + actual);
    }

    [Theory]
    [InlineData("send 48\nexpect grids 8", 1, "a.vec:9: findings")]
    [InlineData("send 48\nexpect grids 8\nallow test-mode", 0, "")]
    [InlineData("send 48\nexpect finding test-mode\nexpect no findings", 0, "")]
    [InlineData("send 48\nexpect finding test-mode 2 times", 1, "actual:   1 time: command 48")]
    [InlineData("send 48\nexpect no findings\nexpect finding test-mode", 1, "a.vec:10: findings")]
    [InlineData("send 9A\nexpect grids 8", 0, "")]
    [InlineData("send 9A\nexpect no findings", 1, "warning reserved-bits")]
    [InlineData("send 9A\nexpect no finding reserved-bits", 1, "expected: never")]
    public void Errors_fail_unless_expected_and_warnings_only_when_asked(string lines, int exit, string printed)
    {
        var outcome = Test(Scene + lines);

        outcome.Exit.Should().Be(exit);
        (outcome.Out + "\n").Should().Contain(printed + (printed == "" ? "1 passed" : ""));
    }

    [Fact]
    public void A_text_failure_draws_the_panel_both_ways() =>
        Test(Scene + "expect text \"50.7\"").Lines.Select(line => line.Trim(' ', ':')).Should().ContainInOrder(
            "expected: \"50.7\"", "_   _   _", "|_  | |   |", "_| |_|.  |", "actual:   \"50.1\"", "_   _", "|_  | |   |", "_| |_|.  |");

    [Fact]
    public void Every_vector_is_run_and_reported_whatever_the_others_do()
    {
        // Windows allows no markup or control character in a name but the ampersand.
        string hostile = OperatingSystem.IsWindows() ? "&" : "<&\"\u0001";
        scratch.Write("suite/pass.VEC", Scene + "expect grids 8");
        scratch.Write($"suite/inner/{hostile}\U0001F600.vec", Scene + "expect text \"]]>\uFFFF\u001b\"");
        scratch.Write("suite/broken.vec", "version 1\n\u0002");
        scratch.Write("suite/notes.txt", "not a vector");
        scratch.Write("empty/notes.txt", "");

        var outcome = Htm.Run("test", scratch.PathOf("empty"), scratch.PathOf("suite"), "--junit", scratch.PathOf("out.xml"));

        outcome.Exit.Should().Be(2);
        outcome.Out.Should().EndWith("FAIL: 1 passed, 1 failed, 2 could not run\n").And.NotContain("\u001b");
        outcome.Error.Should().Contain("empty: holds no .vec file");
        var suite = XDocument.Load(scratch.PathOf("out.xml")).Root.Element("testsuite");
        ((int)suite.Attribute("tests"), (int)suite.Attribute("failures"), (int)suite.Attribute("errors")).Should().Be((4, 1, 2));
        suite.Elements("testcase").Select(test => $"{test.Attribute("name").Value} {test.Elements().FirstOrDefault()?.Name}")
            .Should().Equal("empty error", "broken.vec error", "pass.VEC ", hostile.Replace("\u0001", "\\u0001") + "\U0001F600.vec failure");
        suite.Descendants("failure").Single().Value.Should().Contain(".vec:9: text").And.Contain("]]>");
    }

    [Fact]
    public void The_report_never_replaces_a_vector()
    {
        string path = scratch.Write("a.vec", Scene + "expect grids 8");

        Htm.Run("test", scratch.Folder, "--junit", path).Exit.Should().Be(2);

        File.ReadAllText(path).Should().StartWith(Scene);
    }

    [Theory]
    [InlineData("test-mode 1 time", "send 48\nexpect no findings", 1)]
    [InlineData("test-mode 1 time", "send 48", 1)]
    [InlineData("test-mode 1 time", "send 48\nexpect finding test-mode 2 times\nexpect no findings", 0)]
    [InlineData("test-mode 1 time", "send 48\nallow test-mode\nexpect no findings", 0)]
    [InlineData("test-mode", "send 48\nexpect no findings", 0)]
    public void Findings_past_an_expected_count_are_unexpected(string expected, string rest, int exit) =>
        Test($"{Scene}send 48\nexpect finding {expected}\n{rest}").Exit.Should().Be(exit);

    [Theory]
    [InlineData("oms grounded", "--oms=open", "wait 1s\ntouch KEY2\nwait 1s\nexpect pin BIN0 1 BIN1 1")]
    [InlineData("lsc grounded", "--lsc=open", "wait 9s\ntouch KEY1\nwait 151ms\ntouch-read\nexpect touch A1FE")]
    [InlineData("start power-on", "--power-on=false", "send 40\nexpect display unknown")]
    public void An_option_at_its_default_still_overrides_the_file(string setting, string option, string lines)
    {
        string path = scratch.Write("set.vec", $"version 1\nchip TM1649\n{setting}\n{lines}\n");

        (Htm.Run("test", path).Exit, Htm.Run("test", path, option).Exit).Should().Be((1, 0));
    }

    [Fact]
    public void A_time_of_zero_overrides_the_file()
    {
        string Drawn(string settings, params string[] options) => Htm.Run(["wave",
            scratch.Write("set.vec", $"version 1\nchip TM1638\n{settings}send 8F\npress K1/KS1\nwait 6ms\nread\n"),
            "--from", "0", .. options]).Out;

        Drawn("phase 1ms\n", "--phase", "0").Should().Be(Drawn("")).And.NotBe(Drawn("phase 1ms\n"));
    }

    [Fact]
    public void What_was_assumed_about_the_part_is_noted()
    {
        scratch.Write("part.toml", System.Text.Encoding.Latin1.GetBytes("# Größe geändert\nversion = 1\nbase = \"TM1638\"\n"));

        Test("version 1\nchip TM1667\nexpect no findings").Out.Should().Contain("modelled as its twin");
        Test("version 1\nchip part.toml\nexpect no findings").Out.Should().Contain("part.toml: ");
    }

    [Fact]
    public void A_capture_is_replayed_from_the_present_time_with_files_found_beside_the_vector()
    {
        var trace = new Trace { Low = 300, Setup = 200 }.Set(Pins.Stb, false).Bits(0b10110, 5).Close().Send("C0 5B", "42 01 00 00 00");
        scratch.Write("in put/bus.vcd", trace.ToVcd().Replace(" STB ", " a ", StringComparison.Ordinal));
        scratch.Write("in put/part.toml", "version = 1\nbase = \"TM1638\"\n[limits]\ndata_setup = \"2us\"\n");

        var outcome = Test("""
            version 1
            chip "in put/part.toml"
            send C0 00*16
            send 8F
            expect no findings
            at 1s
            replay "in put\bus.vcd" stb a
            expect text "2"
            expect keys 01 00 00 00
            expect finding clk-pulse-width 56 times
            expect finding data-setup
            expect finding truncated-capture
            expect no findings
            at 1.001s
            """);

        Assert.True(outcome.Exit == 0, outcome.Out + outcome.Error);
    }

    [Fact]
    public void Other_commands_play_a_vector_without_its_expectations_and_with_options_on_top()
    {
        string path = scratch.Write("a.vec", Scene + "expect text \"wrong\"\nexpect pin SEG16 1");

        Htm.Run("decode", path, "--format", "hex").Lines[^1].Should().Be("42 01 00 00 00");
        Htm.Run("decode", path, "--format", "hex", "--press", "S5").Lines[^1].Should().Be("42 11 00 00 00");
        Htm.Run("decode", path, "--format", "hex", "--fosc", "100kHz").Lines[^1].Should().Be("42 00 00 00 00");
        Htm.Run("show", path).Out.Should().Contain("\"50.1\"").And.Contain("keys: S1");
        Htm.Run("check", path, "--chip", "HTM1638", "--json").Json.GetProperty("chip").GetString().Should().Be("HTM1638");

        // Its dump is a capture that reads the same.
        Htm.Run("wave", path, "-o", scratch.PathOf("a.vcd")).Exit.Should().Be(0);
        Htm.Run("decode", scratch.PathOf("a.vcd"), "--chip", "TM1638", "--format", "hex").Out
            .Should().Be(Htm.Run("decode", path, "--format", "hex").Out);
    }

    private Outcome Test(string text) => Htm.Run("test", scratch.Write("a.vec", text));
}
