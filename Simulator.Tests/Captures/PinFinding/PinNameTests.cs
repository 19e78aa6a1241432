using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures.PinFinding;

public class PinNameTests
{
    private const string Scoped = """
        $timescale 1ns $end $scope module tb $end $var wire 1 a sel $end $var wire 1 b tick $end $var wire 1 c io $end
        $scope module dut $end $var wire 1 d tick $end $var wire 1 c pad $end $upscope $end $upscope $end $enddefinitions $end
        #0 1a 1b 1c 1d
        #10

        """;

    // No traffic, so only names can settle it.
    private static Recorded Idle(string names) => new(1_000_000, 100, [.. names.Split('|').Select(name => new Probe(name, true, []))]);

    private static Loaded Open(string names, CaptureOptions options = null) => Load.Bus(Save.Zip(Save.Sr(Idle(names))), options);

    [Theory]
    [InlineData("DIO|STB|CLK", "STB CLK DIO")]
    [InlineData("clock|data|strobe", "strobe clock data")]
    [InlineData("MOSI|MISO|SCK|CS#", "CS# SCK MOSI")]
    [InlineData("TM1638 DIO|tm_stb|dispClk|LED", "tm_stb dispClk TM1638 DIO")]
    [InlineData("nCS|SCLK|DIN|DOUT", "nCS SCLK DIN")]
    [InlineData("CS|SCK|MOSI|STB|CLK|DIO", "STB CLK DIO")]
    [InlineData("STB|CLK|DIO|RADIO|CLKOUT|STBY", "STB CLK DIO")]
    public void Pins_are_found_by_their_usual_names(string names, string expected)
    {
        var loaded = Open(names);
        loaded.Pins.Should().Be(expected);
        loaded.Signals.FoundByBehaviour.Should().BeFalse();
    }

    [Theory]
    [InlineData("DOUT|DIN|CLK|STB", "STB CLK DIN DOUT")]
    [InlineData("CS|SCK|MISO|MOSI|LED", "CS SCK MOSI MISO")]
    [InlineData("CS|SCK|MISO|MOSI|STB|CLK|DIO", "STB CLK DIO")]
    public void A_part_with_a_separate_output_takes_the_one_that_goes_with_its_bus(string names, string expected) =>
        Open(names, new CaptureOptions { WantsDout = true }).Pins.Should().Be(expected);

    [Theory]
    [InlineData("BIN3|BIN2|STB|CLK|DIO", "STB CLK DIO BIN2 BIN3")]
    [InlineData("BIN2/CLK|BIN3/DATA|STB|CLK|DIO", "STB CLK DIO BIN2/CLK BIN3/DATA")]
    [InlineData("touch_clk|touch_data|STB|CLK|DIO", "STB CLK DIO touch_clk touch_data")]
    [InlineData("BIN3|BIN2", "BIN2 BIN3")]
    public void The_touch_port_is_found_by_name(string names, string expected) =>
        Open(names, new CaptureOptions { WantsTouch = true }).Pins.Should().Be(expected);

    [Fact]
    public void CLK_and_DATA_alone_are_a_touch_port_on_a_part_that_has_one() =>
        Open("DATA|CLK", new CaptureOptions { WantsTouch = true }).Signals.Should()
            .Be(new BusSignals(null, null, null, null, new Channel(1, "CLK"), new Channel(0, "DATA")) { IsAlone = true });

    [Fact]
    public void An_option_is_a_name_in_any_case_or_a_number() =>
        Open("red|green|blue|STB", new CaptureOptions { Stb = "BLUE", Clk = "0", Dio = " green " }).Pins.Should().Be("blue red green");

    [Fact]
    public void A_name_wins_over_a_number() =>
        Open("1|2|3", new CaptureOptions { Stb = "1", Clk = "2", Dio = "3" }).Signals.Stb.Index.Should().Be(0);

    [Fact]
    public void An_option_takes_a_channel_away_from_the_pin_it_is_named_for() =>
        Open("STB|CLK|DIO", new CaptureOptions { Stb = "CLK", Clk = "STB" }).Pins.Should().Be("CLK STB DIO");

    [Fact]
    public void A_VCD_name_may_leave_out_scopes_or_be_an_alias() =>
        Load.Bus(Save.Text(Scoped), new CaptureOptions { Stb = "sel", Clk = "DUT.tick", Dio = "pad" }).Pins.Should()
            .Be("tb.sel tb.dut.tick tb.io");

    [Fact]
    public void A_name_in_two_scopes_is_refused_with_both() =>
        Load.Refusal(() => Load.Bus(Save.Text(Scoped), new CaptureOptions { Clk = "tick" })).Should()
            .Contain("--clk tb.tick or --clk tb.dut.tick");

    [Theory]
    [InlineData("gren", "blue", "no channel \"gren\" for --stb. Did you mean green?")]
    [InlineData("7", "blue", "0 \"red\", 1 \"green\", 2 \"blue\"")]
    [InlineData("2", "blue", "--stb and --clk both name \"blue\"")]
    public void A_wrong_option_is_refused(string stb, string clk, string message) =>
        Load.Refusal(() => Open("red|green|blue", new CaptureOptions { Stb = stb, Clk = clk })).Should().Contain(message);

    [Theory]
    [InlineData("a|b|c", "no channel ever changes")]
    [InlineData("CLK|DIO", "has only 2 of the three")]
    [InlineData("STB1|STB2|CLK|DIO", "0 \"STB1\", 1 \"STB2\"")]
    public void Pins_that_cannot_be_found_are_refused_with_the_options(string names, string message) =>
        Load.Refusal(() => Open(names)).Should().Contain(message).And.Contain("--stb, --clk and --dio");
}
