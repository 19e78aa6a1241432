using static Htm16xx.Sim.Tests.Integrations.VerilogBenches;

namespace Htm16xx.Sim.Tests.Integrations;

/// <summary>The chip module in Icarus alone: x and z on its pins, and parameters and time units that need a build each.</summary>
public class FourStateTests(VerilogBenches benches) : IClassFixture<VerilogBenches>
{
    private const string Reset = "#1000 stb = 1; clk = 1; host = 1'bz; #1000";

    [Theory]
    [InlineData("")]
    [InlineData("stb = 1'bz; clk = 1'bz; host = 1'bz; #10 stb = 1'bx; clk = 1'bx; host = 1'bx;")]
    [InlineData("stb = 0; #10 clk = 0; #10 stb = 1;")]
    public void Unknown_levels_before_reset_are_let_pass(string before) => ShouldPass(Run($"{before} {Reset} send(8'h40);"));

    [Fact]
    public void So_are_those_that_the_chip_does_not_look_at() =>
        ShouldPass(Run($"{Reset} send(8'h40); clk = 1'bx; host = 1'bx; #1000 clk = 1; #1000 send(8'h44);"));

    [Theory]
    [InlineData("send(8'b0100_0x00);", "DIO is x at 8000 ns as CLK rises")]
    [InlineData("send(8'h40); stb = 1'bx; #1000;", "STB is x at 20000 ns")]
    [InlineData("send(8'h40); stb = 0; #1000 clk = 1'bx; #1000;", "CLK is x at 21000 ns")]
    public void One_that_it_would_act_on_stops_the_run(string steps, string message) => ShouldStop(Run($"{Reset} {steps}"), message);

    // The bit before, this bit and the next are all 0, so only the x makes a change.
    [Theory]
    [InlineData("#1000 clk = 0; host = 1'bx; #999 host = 0; #1 clk = 1;", "error data-setup")]
    [InlineData("#1000 clk = 0; #1000 clk = 1; #1 host = 1'bx;", "error data-hold")]
    [InlineData("#1000 clk = 0; host = 1'bx; #500 host = 0; #500 clk = 1; #500 host = 1'bx;", "PASS: 0 errors, 0 warnings, 0 notes")]
    public void An_x_on_DIO_counts_against_setup_and_hold(string secondBit, string verdict)
    {
        string Bits(string bits) => string.Concat(bits.Select(bit => $"#1000 clk = 0; host = {bit}; #1000 clk = 1; "));
        Run($"{Reset} stb = 0; {Bits("0")} {secondBit} {Bits("000010")} #1000 stb = 1; #1000;").Out.Should().Contain(verdict);
    }

    [Fact]
    public void An_x_that_lasts_into_a_key_read_is_not_taken_for_a_high() => ShouldStop(
        Run($"{Reset} stb = 0; for (int i = 0; i < 8; i++) begin #1000 clk = 0; host = i == 1 || i == 6; #1000 clk = 1; end "
            + "#500 host = 1'bx; #2000 clk = 0; #1000 clk = 1; #1000;"),
        "DIO is x");

    [Fact]
    public void A_floating_line_needs_the_pull_up()
    {
        ShouldPass(Run($"{Reset} send(8'b0z00_0000);"));
        ShouldStop(Run($"{Reset} send(8'b0z00_0000);", ".PULL_UP(0)"), "DIO is z");
    }

    [Theory]
    [InlineData("1ns / 1ns", 0)]
    [InlineData("1ns / 1fs", 0)]
    [InlineData("10us / 10us", 0)]
    [InlineData("100ps / 10ps", 1)]
    public void Delays_are_in_the_benchs_own_unit(string timescale, int exit) =>
        Run($"{Reset} send(8'h40);", timescale: $"`timescale {timescale}").Exit.Should().Be(exit);

    [Fact]
    public void A_bench_with_no_unit_is_refused() => ShouldStop(Run($"{Reset} send(8'h40);", timescale: ""), "`timescale");

    [Fact]
    public void So_is_one_whose_design_adds_delays_of_its_own() =>
        ShouldStop(Run($"{Reset} #1 stb = 0; repeat (16) #1s clk = !clk;"), "`timescale");

    [Fact]
    public void Whole_seconds_between_transactions_are_no_sign_of_that() =>
        ShouldPass(Run($"{Reset} repeat (4) begin send(8'h40); #2s; end"));

    [Theory]
    [InlineData(".PART(\"TM1683\")", "TM1683")]
    [InlineData(".BOARD(\"led-and-kye\")", "led-and-kye")]
    [InlineData(".IGNORE(\"test-mode,tset\")", "tset")]
    public void A_wrong_parameter_is_named(string parameter, string name) => ShouldStop(Run($"{Reset} send(8'h40);", parameter), name);

    [Fact]
    public void So_is_an_address_past_the_RAM() => ShouldStop(Run("$display(chip.ram(16));"), "address 16");

    // 48 sets the test bit, an error. 8F shows RAM that was never written, a warning.
    [Theory]
    [InlineData("48", "", 1)]
    [InlineData("48", ".IGNORE(\"test-mode\")", 0)]
    [InlineData("48", ".MUST_PASS(0)", 0)]
    [InlineData("8F", "", 0)]
    [InlineData("8F", ".STRICT(1)", 1)]
    public void The_parameters_say_what_fails(string command, string parameter, int exit) =>
        Run($"{Reset} send(8'h{command}); #30ms;", parameter).Exit.Should().Be(exit);

    private static void ShouldPass(Outcome outcome)
    {
        outcome.Out.Should().Contain("PASS: 0 errors, 0 warnings, 0 notes", outcome.Error);
        outcome.Exit.Should().Be(0);
    }

    private static void ShouldStop(Outcome outcome, string words)
    {
        outcome.Error.Should().Contain("htm16xx: bench.chip: ").And.Contain(words);
        outcome.Out.Should().NotContain("PASS");
        outcome.Exit.Should().Be(2);
    }

    // It has no $finish: the verdict must come when the events run out, too.
    private Outcome Run(string steps, string parameters = "", string timescale = "`timescale 1ns / 1ps")
    {
        string bench = benches.FolderOf("bench").Write("bench.sv", $$"""
            {{timescale}}
            module bench;
              reg stb, clk, host;
              wire dio = host;
              htm16xx {{(parameters == "" ? "" : $"#({parameters})")}} chip (stb, clk, dio);

              task send(input [7:0] value);
                stb = 0;
                for (int i = 0; i < 8; i++) begin
                  #1000 clk = 0;
                  host = value[i];
                  #1000 clk = 1;
                end
                #1000 stb = 1;
                #1000;
              endtask

              initial begin {{steps}} end
            endmodule
            """);
        return benches.Run("bench", Icarus, bench);
    }
}
