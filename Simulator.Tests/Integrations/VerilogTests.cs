using System.Text.Json;
using System.Text.RegularExpressions;
using Htm16xx.Sim.Tests.Native;
using static Htm16xx.Sim.Tests.Integrations.VerilogBenches;

namespace Htm16xx.Sim.Tests.Integrations;

/// <summary>What the chip module does alike in both simulators. The hosts are in scenes.sv.</summary>
public class VerilogTests(VerilogBenches benches) : IClassFixture<VerilogBenches>
{
    public static TheoryData<string> Simulators => [Icarus, Verilator];

    [Theory]
    [MemberData(nameof(Simulators))]
    public void The_example_passes_and_fails_on_a_faster_clock(string simulator)
    {
        string[] example = [InIntegration("example/bench.sv"), InIntegration("example/tm1638_driver.v")];

        Outcome good = benches.Run("example", simulator, example);
        Outcome hasty = benches.Run("example", simulator, [.. example, "+mhz=48"]);

        good.Exit.Should().Be(0, good.Out + good.Error);
        good.Out.Should().Contain("digits: \"1638\"\nS3 held: \"LED3\"\n").And.Contain("PASS: 0 errors, 0 warnings, 0 notes");
        hasty.Exit.Should().Be(1);
        hasty.Out.Should().Contain("error clk-pulse-width: CLK held a level for 312.").And.Contain("FAIL: ");
    }

    // The TM1638's sheet gives tPZL as 100 ns, and tPLZ as 300 ns.
    [Theory]
    [MemberData(nameof(Simulators))]
    public void Key_bits_come_after_the_datasheets_delays(string simulator)
    {
        Outcome outcome = Play(simulator, "delays");

        Said(outcome).Should().Equal("DIO 0 after 100 ns", "DIO 1 after 300 ns", "DIO 0 after 100 ns", "keys 00000002");
        outcome.Out.Should().Contain("PASS: 0 errors, 0 warnings, 0 notes").And.Contain("early-sample");
        outcome.Exit.Should().Be(0);
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public void The_functions_follow_the_chip(string simulator) =>
        Said(Play(simulator, "queries")).Should().Equal("-1 0 0", "91 1 1 2 2", "0 0", "1 2 0");

    [Theory]
    [MemberData(nameof(Simulators))]
    public void A_host_that_drives_high_against_a_key_bit_is_found(string simulator) => Said(Play(simulator, "fight")).Should().Equal("1");

    [Theory]
    [MemberData(nameof(Simulators))]
    public void A_host_that_drives_high_against_an_ACK_is_found(string simulator) =>
        Said(Play(simulator, "ack-fight")).Should().Equal("1 1");

    [Fact]
    public void Icarus_sees_a_host_hold_DIO_low_behind_the_chip()
    {
        Outcome outcome = Play(Icarus, "held-low");

        outcome.Out.Should().Contain("error dio-not-released").And.NotContain("two-state");
        outcome.Exit.Should().Be(1);
    }

    [Fact]
    public void Verilator_sees_it_only_at_a_pressed_key_and_says_so() =>
        Play(Verilator, "held-low").Out.Should().Contain("warning dio-not-released").And.Contain("two-state");

    [Theory]
    [MemberData(nameof(Simulators))]
    public void A_pulse_within_one_time_step_is_no_clock(string simulator) => Said(Play(simulator, "glitches")).Should().Equal("3 0");

    [Theory]
    [MemberData(nameof(Simulators))]
    public void The_order_of_delta_cycles_makes_no_difference(string simulator)
    {
        Outcome together = Play(simulator, "dio-with-clk");

        together.Out.Should().Contain("error data-setup").And.NotContain("error data-hold");
        Play(simulator, "dio-before-clk").Out.Should().Be(together.Out);
    }

    // K0/KS1 is bit 3 on this part, whose DIN and DOUT the module ties.
    [Theory]
    [MemberData(nameof(Simulators))]
    public void Two_chips_share_CLK_and_DIO_and_each_gives_its_verdict(string simulator)
    {
        Outcome outcome = Play(simulator, "two-chips");

        Said(outcome).Should().Equal("1 2 00000008 0 0");
        outcome.Lines.Should().Contain(["scenes.chip: a Verilog simulation", "scenes.second: a Verilog simulation"]);
        outcome.Exit.Should().Be(0, "the third chip had no traffic, but need not pass");
    }

    // The TM1637's sheet gives K1/KS1 the code F7.
    [Theory]
    [MemberData(nameof(Simulators))]
    public void A_two_wire_part_acknowledges_and_sends_its_key_code(string simulator) =>
        Said(Play(simulator, "two-wire")).Should().Equal("ACK 0", "ACK 0", "key f7 1 0");

    [Theory]
    [MemberData(nameof(Simulators))]
    public void An_edge_just_before_the_finish_is_judged(string simulator)
    {
        Outcome outcome = Play(simulator, "last-edge");

        outcome.Out.Should().Contain("error clk-to-stb");
        outcome.Exit.Should().Be(1);
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public void No_traffic_is_no_pass(string simulator)
    {
        Outcome outcome = Play(simulator, "silence");

        outcome.Out.Should().Contain("scenes.chip: NO VERDICT").And.NotContain("PASS");
        outcome.Exit.Should().Be(2);
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public void A_bench_that_gives_up_still_gets_the_verdict_and_still_fails(string simulator)
    {
        Outcome outcome = Play(simulator, "fatal");

        outcome.Out.Should().Contain("TM1638: 2 transactions");
        outcome.Exit.Should().NotBe(0);
    }

    [Theory]
    [InlineData(Icarus, "wrong-key", "S9")]
    [InlineData(Verilator, "wrong-key", "S9")]
    [InlineData(Icarus, "wrong-rule", "read-wiat")]
    [InlineData(Verilator, "wrong-rule", "read-wiat")]
    public void A_wrong_name_stops_the_run_with_one_message(string simulator, string scene, string name)
    {
        Outcome outcome = Play(simulator, scene);

        outcome.Error.Should().MatchRegex($@"\Ahtm16xx: scenes\.chip: .*{name}.*\n\z");
        outcome.Out.Should().NotContain("PASS");
        outcome.Exit.Should().Be(2);
    }

    [Theory]
    [InlineData("delays")]
    [InlineData("queries")]
    [InlineData("glitches")]
    [InlineData("dio-before-clk")]
    [InlineData("last-edge")]
    public void The_tool_finds_the_same_in_the_simulators_own_dump(string scene)
    {
        Outcome live = Play(Icarus, scene);
        string dump = benches.FolderOf("scenes").PathOf("scene.vcd");
        Outcome check = Htm.Run("check", dump, "--chip", "TM1638", "--power-on", "--stb", "stb", "--clk", "clk", "--dio", "dio", "--json");

        using var json = JsonDocument.Parse(check.Out);
        string verdict = live.Out.Split("\nscenes.").Single(part => part.StartsWith("chip:", StringComparison.Ordinal));
        Regex.Matches(verdict, @"^(?:error|warning|note) ([a-z-]+):", RegexOptions.Multiline).Select(line => line.Groups[1].Value).Should()
            .Equal(json.RootElement.GetProperty("findings").EnumerateArray().Select(finding => finding.GetProperty("rule").GetString()));
        live.Exit.Should().Be(check.Exit);
    }

    [Fact]
    public void The_module_and_the_example_pass_Verilators_lint() => ShouldBeQuiet(Outside.Run("verilator",
        "--lint-only", "-Wall", "--timing", InIntegration("htm16xx.sv"), InIntegration("example/bench.sv"),
        InIntegration("example/tm1638_driver.v")));

    // As C, simulate compiles it with warnings as errors. Verilator takes the same files for C++.
    [Fact]
    public void The_bridge_compiles_as_CPlusPlus_with_no_warning()
    {
        string include = Path.Combine(Outside.Run("verilator", "--getenv", "VERILATOR_ROOT").Out.Trim(), "include");

        ShouldBeQuiet(Outside.Run("g++", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", $"-I{Published.Folder}", "-isystem", include,
            "-isystem", Path.Combine(include, "vltstd"),
            InIntegration("bridge.c"), InIntegration("wires.c"), InIntegration("verilator.cpp")));
    }

    [Fact]
    public void The_bridge_passes_cppcheck() => ShouldBeQuiet(Outside.Run("cppcheck",
        "--quiet", "--error-exitcode=1", "--enable=warning,style,performance,portability", InIntegration("")));

    private static void ShouldBeQuiet(Outcome outcome)
    {
        (outcome.Out + outcome.Error).Should().BeEmpty();
        outcome.Exit.Should().Be(0);
    }

    private static IEnumerable<string> Said(Outcome outcome) => outcome.Lines.Where(line => line.StartsWith('>')).Select(line => line[2..]);

    private Outcome Play(string simulator, string scene) =>
        benches.Run("scenes", simulator, Path.Combine(Outside.Repository, "Simulator.Tests/Integrations/scenes.sv"), $"+scene={scene}");
}
