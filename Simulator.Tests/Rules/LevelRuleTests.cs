using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Rules;

public sealed class LevelRuleTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly FindingLog log = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("HTM1638", 5, 3.5, 1.0, 0)]
    [InlineData("HTM1638", 5, 3.49, 0.0, 1)]
    [InlineData("HTM1638", 5, 5.0, 1.01, 1)]
    [InlineData("TM1638", 5, 5.0, 1.5, 0)]
    [InlineData("TM1638", 5, 3.3, 1.51, 2)]
    [InlineData("PT6964", 5, 3.99, 0, 1)]
    [InlineData("HTM1628", 3.3, 3.8, -0.5, 0)]
    [InlineData("HTM1628", 3.3, 3.81, 0, 1)]
    [InlineData("HTM1628", 3.3, 3.3, -0.51, 1)]
    [InlineData("TM1649", 5, 5.3, -0.3, 0)]
    [InlineData("TM1649", 5, 5.31, -0.31, 2)]
    [InlineData("PT6964", 5, 5.31, 0, 1)]
    public void Inputs_are_held_between_their_shares_of_VDD_and_the_rails(string part, double vdd, double high, double low, int faults)
    {
        new LevelChecks(log, PartCatalog.Get(part), vdd).CheckInput("CLK", AnalogLevels.Steady(low, high));

        log.CountOf(RuleId.InputLevel).Should().Be(faults);
    }

    [Theory]
    [InlineData("HTM1628", 2.79, true, "")]
    [InlineData("HTM1628", 2.8, false, "only for 4.5-5.5 V")]
    [InlineData("HTM1628", 4.49, false, "only for 4.5-5.5 V")]
    [InlineData("HTM1628", 4.5, false, "")]
    [InlineData("HTM1628", 5.5, false, "")]
    [InlineData("HTM1628", 5.51, true, "")]
    [InlineData("HTM1638", 2.9, true, "")]
    [InlineData("TM1620", 6, false, "")]
    [InlineData("TM1620", 3.3, false, "only for 5 V")]
    [InlineData("TM1620", 4.75, false, "")]
    [InlineData("TM1638", 3.3, false, "only for 4.5-5.5 V")]
    [InlineData("TM1638", 1.8, true, "")]
    [InlineData("TM1638", 12, true, "")]
    [InlineData("TM1668", 3.3, false, "no particular supply")]
    public void The_supply_is_held_to_the_operating_range(string part, double vdd, bool isError, string note)
    {
        string said = new LevelChecks(log, PartCatalog.Get(part), vdd).CheckSupply(SimTime.Zero);

        log.CountOf(RuleId.SupplyRange).Should().Be(isError ? 1 : 0);
        if (note.Length == 0)
            said.Should().BeNull();
        else
            said.Should().Contain(note);
    }

    [Theory]
    [InlineData("5V", 0, "PASS")]
    [InlineData("4.5V", 0, "PASS")]
    [InlineData("3.3V", 1, "above the supply, at 5.00 V; with VDD at 3.3 V the limit is 3.80 V")]
    [InlineData("6V", 1, "VDD is 6.0 V; HTM1628 operates at 2.8-5.5 V")]
    public void An_oscilloscopes_view_of_a_5_V_host_is_judged_against_the_supply(string vdd, int exit, string text)
    {
        string path = scratch.Write("scope.csv", Save.ScopeCsv(Recorded.Bus()));

        Outcome outcome = Htm.Run("check", path, "--chip", "HTM1628", "--vdd", vdd);

        outcome.Exit.Should().Be(exit);
        outcome.Out.Should().Contain(text);
    }

    [Theory]
    [InlineData(1, "", 0)]
    [InlineData(1, "expect finding input-level", 0)]
    [InlineData(2, "", 1)]
    public void A_version_1_vector_is_held_to_the_rails_only_if_it_expects_that(int version, string expectation, int exit)
    {
        string vector = $"version {version}\nchip HTM1628\nvdd 3.3V\nlevels 0V 5V\nsend 80\nexpect display off\n{expectation}\n";

        Htm.Run("test", scratch.Write("a.vec", vector)).Exit.Should().Be(exit);
    }

    [Fact]
    public void The_supply_is_judged_on_a_logic_capture_too()
    {
        string path = scratch.Write("bus.vcd", new Trace().Send("8F").ToVcd());

        Htm.Run("check", path, "--chip", "HTM1628", "--vdd", "1.8V").Out.Should().Contain("supply-range");
        Htm.Run("check", path, "--chip", "HTM1628", "--vdd", "3.3V").Out.Should().Contain("4.5-5.5 V").And.Contain("PASS");
    }
}
