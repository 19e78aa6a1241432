namespace Htm16xx.Sim.Tests.Cli;

public class UsageTests
{
    [Theory]
    [InlineData("[x")]
    [InlineData("[x]")]
    [InlineData("[suggest:abc]")]
    [InlineData("[x] chips")]
    [InlineData("[diagram] check")]
    public void A_first_word_in_brackets_is_a_mistake_like_any_other(string commandLine)
    {
        Outcome outcome = Htm.Run(commandLine.Split(' '));

        (outcome.Exit, outcome.Out).Should().Be((2, ""));
        outcome.Error.Should().StartWith("htm16xx: ").And.Contain(commandLine.Split(' ')[0]);
    }
}
