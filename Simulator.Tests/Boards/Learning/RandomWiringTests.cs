using Htm16xx.Sim.Boards.Learning;

namespace Htm16xx.Sim.Tests.Boards.Learning;

/// <summary>Random wirings under thin traffic. The rates are printed, and docs/boards.md quotes them.</summary>
public sealed class RandomWiringTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("clock")]
    [InlineData("counter")]
    [InlineData("rising")]
    [InlineData("wandering")]
    [InlineData("unrelated")]
    [InlineData("two numbers")]
    [InlineData("stills")]
    public void What_is_called_settled_is_right(string traffic)
    {
        List<string> outcomes = [];
        Property.Seed.Holds(20, seed =>
        {
            var random = new Random(seed);
            var panel = ModelPanel.Random(random);
            string[] texts = [.. Script(traffic, panel.Width, random)];
            Lesson lesson = traffic == "stills" ? panel.LearnFromStills(texts, random) : panel.Learn(texts, random);
            bool isRight = lesson.Board is not null && panel.IsReadBy(lesson.Board, texts.Max(text => text.Count(char.IsDigit)));
            outcomes.Add(lesson.Certainty == Certainty.Unsure ? "unsure" : $"{lesson.Certainty} and {(isRight ? "right" : "wrong")}");

            if (lesson.Certainty == Certainty.Settled)
                isRight.Should().BeTrue("it settled on {0}", string.Join(' ', texts));
            else
                lesson.Open.Should().NotBeEmpty("it has to say what is in doubt");
        });

        output.WriteLine($"{traffic}: {string.Join(", ", outcomes.CountBy(outcome => outcome).OrderBy(count => count.Key))}");
        if (traffic is "clock" or "stills")
            outcomes.Should().Contain("Settled and right", "a learner that is never sure is never wrong");
    }

    private static IEnumerable<string> Script(string traffic, int width, Random random)
    {
        int displays = random.Next(2, 41);
        int step = (int)Math.Pow(10, random.NextDouble() * (width - 1)) + 1;
        return traffic switch
        {
            "clock" => Scripts.Clock(width, random.Next(24), random.Next(1, 13), random.Next(-1, 13)),
            "counter" => Scripts.Wandering(width, displays, 1, 1, random),
            "rising" => Scripts.Wandering(width, displays, 1, step, random),
            "wandering" => Scripts.Wandering(width, displays, -step, step, random),
            "unrelated" => Unrelated(displays),
            "two numbers" => Scripts.Wandering(width / 2, displays, -1, 1, random)
                .Zip(Scripts.Wandering(width - (width / 2), displays, -2, 3, random),
                    (left, right) => left + right.PadLeft(width - (width / 2), '0')),
            _ => Unrelated(random.Next(1, 6)),
        };

        IEnumerable<string> Unrelated(int count) => Enumerable.Range(0, count).Select(_ => $"{random.Next((int)Math.Pow(10, width))}");
    }
}
