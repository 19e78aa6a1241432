namespace Htm16xx.Sim.Tests.Api;

public class CheckerTests
{
    private static readonly string Timer = Path.Combine(Outside.Repository, "examples", "timer.vcd");
    private static readonly string TwoModules = Path.Combine(Outside.Repository, "examples", "two-modules.vcd");

    [Theory]
    [InlineData(false, "", false)]
    [InlineData(false, "read-wait", true)]
    [InlineData(true, "read-wait", false)]
    [InlineData(true, "read-wait read-wait-margin", true)]
    public void The_options_say_what_passes(bool strict, string ignored, bool passes) => Htm
        .Check(Timer,
        new CheckOptions { Chip = "TM1638", Strict = strict, Ignore = ignored.Split(' ', StringSplitOptions.RemoveEmptyEntries) })
        .Passed.Should().Be(passes);

    [Fact]
    public void Each_chip_takes_what_is_said_of_all_unless_it_has_its_own()
    {
        var options = new CheckOptions { Chip = "TM1638", Board = "led-and-key", PerChip = [new(), new() { Chip = "HTM1638" }] };

        Htm.Check(TwoModules, options).Chips.Select(chip => (chip.PartName, chip.Panel.Board, chip.Panel.Text))
            .Should().Equal(("TM1638", "led-and-key", "1234"), ("HTM1638", "led-and-key", "5678"));
    }

    [Fact]
    public void A_vector_is_checked_as_its_own_part() =>
        Htm.Check(Path.Combine(Outside.Repository, "examples", "hasty-read.vec")).Chips.Single().Findings[0].Rule.Should().Be("read-wait");

    [Fact]
    public void A_refusal_names_the_option_and_no_flag() =>
        FluentActions.Invoking(() => Htm.Check(Timer, new CheckOptions { Chip = "TM1638", Stb = "nothing" }))
            .Should().Throw<InputException>().Which.Message.Should().Contain("for `Stb`").And.NotContain("--");

    [Fact]
    public void A_number_out_of_range_is_the_callers_mistake() =>
        FluentActions.Invoking(() => Htm.Check(Timer, new CheckOptions { SampleRateHz = 0 })).Should().Throw<ArgumentOutOfRangeException>();

    [Fact]
    public void It_can_be_cancelled() =>
        FluentActions.Invoking(() => Checker.Check(Timer, new CheckOptions { Chip = "TM1638" }, new CancellationToken(canceled: true)))
            .Should().Throw<OperationCanceledException>();
}
