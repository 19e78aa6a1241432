using System.Text.RegularExpressions;

namespace Htm16xx.Sim.Tests.Captures.Logs;

public class RandomLogTests
{
    [Fact]
    public void Any_mix_of_forms_gives_the_same_bytes_or_a_refusal_that_names_the_line_and_the_word()
    {
        int framed = 0;
        int refused = 0;
        RandomLog.Any.Holds(600, log =>
        {
            framed += log.KeepsFraming ? 1 : 0;
            try
            {
                Log.Of(log.Text, log.Part).Bytes.Should().Be(log.Meant);
            }
            catch (InputException refusal)
            {
                Match place = Regex.Match(refusal.Message, @"^in:(\d+): [^']*'(.+?)(\.\.\.)?'");
                place.Success.Should().BeTrue(refusal.Message);
                log.Text.Split('\n')[int.Parse(place.Groups[1].Value) - 1].Should().Contain(place.Groups[2].Value, refusal.Message);
                refused += log.KeepsFraming ? 1 : 0;
            }
        });

        // Refusing everything would satisfy the rest.
        refused.Should().BeLessThan(framed / 20);
    }
}
