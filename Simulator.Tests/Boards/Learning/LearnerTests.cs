using Htm16xx.Sim.Boards.Learning;

namespace Htm16xx.Sim.Tests.Boards.Learning;

public sealed class LearnerTests
{
    private static readonly ModelPanel Panel = ModelPanel.Scrambled;

    private readonly Random random = new(1);

    [Fact]
    public void A_clock_gives_the_digits_the_colon_and_the_other_LEDs()
    {
        Lesson lesson = Panel.Learn(Scripts.Clock(4, hour: 13, stepsBefore: 5, stepsAfter: 5), random);

        lesson.Certainty.Should().Be(Certainty.Settled);
        Read(lesson, "20:47").Should().Be("20:47");
        lesson.OtherLeds.Should().BeEquivalentTo(Panel.Icons);
        lesson.Assumed.Should().ContainMatch("SEG1/GRID5*colon*").And.ContainMatch("Nothing lit on GRID6, GRID7*");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    [InlineData(20)]
    public void So_does_one_that_passes_midnight_or_gains_a_digit(int hour)
    {
        Lesson lesson = Panel.Learn(Scripts.Clock(4, hour, stepsBefore: 6, stepsAfter: 4), random);

        lesson.Certainty.Should().Be(Certainty.Settled);
        Panel.IsReadBy(lesson.Board, 4).Should().BeTrue();
    }

    [Fact]
    public void So_does_one_that_blanks_its_leading_zero()
    {
        Lesson lesson = Panel.Learn(Scripts.Clock(4, hour: 10, stepsBefore: 5, stepsAfter: 5).Select(time => time.TrimStart('0')), random);

        lesson.Certainty.Should().Be(Certainty.Settled);
        Panel.IsReadBy(lesson.Board, 4).Should().BeTrue();
    }

    [Fact]
    public void Words_among_the_numbers_do_no_harm()
    {
        Lesson lesson = Panel.Learn(["----", "OFF", .. Scripts.Count(985, 1010), "Err", "E-01"], random);

        lesson.Open.Should().BeEmpty();
        lesson.Certainty.Should().Be(Certainty.Settled);
        Read(lesson, "5206").Should().Be("5206");
    }

    [Fact]
    public void Digits_that_never_change_leave_the_order_open_and_the_readings_are_listed()
    {
        Lesson lesson = Panel.Learn(Scripts.Count(4715, 4735), random);

        lesson.Certainty.Should().Be(Certainty.Unsure);
        lesson.Settled.Should().ContainMatch("Segments: a=SEG7 b=SEG8 c=SEG1 d=SEG4 e=SEG2 f=SEG6 g=SEG5.");
        lesson.Open.Should().ContainMatch("The order of the digits*");
        lesson.Disagreement.Texts.Should().Contain(["4715", "7415"]);
    }

    [Fact]
    public void The_text_of_the_display_that_is_asked_for_decides()
    {
        List<Sighting> capture = Panel.Show(Scripts.Count(4715, 4735), random);
        SimTime asked = Learner.Learn(Panel.Part, [capture]).Disagreement.Time;

        Lesson lesson = Learner.Learn(Panel.Part, [capture],
            new Caption($"{4715 + capture.FindIndex(each => each.Time == asked)}", 0, asked));

        lesson.Certainty.Should().Be(Certainty.Settled);
        Read(lesson, "5206").Should().Be("5206");
    }

    [Fact]
    public void Segments_that_always_lit_together_stay_open_and_a_numeral_that_parts_them_is_named()
    {
        // Only a 7 lights a without d.
        Lesson lesson = Panel.LearnFromStills(["1234", "5689", "2018"], random);

        lesson.Certainty.Should().Be(Certainty.Unsure);
        lesson.Open.Should().ContainMatch("The lines of segments a, d.*");
        lesson.Wanted.Should().Be("a display with a 7 in it");
        lesson.ReadsWhatWasSeen.Should().BeTrue();
    }

    [Fact]
    public void A_point_in_a_text_gives_every_digit_its_point()
    {
        Lesson lesson = Panel.LearnFromStills(["12.34", "5678", "90", "Err"], random);

        lesson.Certainty.Should().Be(Certainty.Settled);
        Read(lesson, "5.20.6").Should().Be("5.20.6");
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(905, false)]
    public void A_steady_point_is_settled_only_by_a_zero_before_it(int from, bool isSettled)
    {
        Lesson lesson = Panel.Learn(Enumerable.Range(0, 60).Select(n => $"{(from + (n * 19)) / 10.0:0.0}"), random);

        Read(lesson, "520.6").Should().Be("520.6");
        lesson.Certainty.Should().Be(isSettled ? Certainty.Settled : Certainty.Likely);
        lesson.ReadsWhatWasSeen.Should().Be(isSettled);
    }

    [Theory]
    [InlineData(-25, -3, "-17")]
    [InlineData(-9, 12, "- 7")]
    public void A_digit_that_shows_only_the_minus_sign_is_found(int from, int to, string fresh)
    {
        IEnumerable<string> texts = Scripts.Count(from, to).Select(text => to > 0 ? text.Replace("-", "- ") : text);

        Lesson lesson = Panel.Learn(texts, random);

        lesson.ReadsWhatWasSeen.Should().BeTrue();
        Read(lesson, fresh).Should().Be(fresh);
    }

    [Theory]
    [InlineData("-")]
    [InlineData("E")]
    public void A_steady_minus_or_letter_could_be_icons_until_a_text_decides(string first)
    {
        List<Sighting> capture = Panel.Show(Scripts.Count(15, 42).Select(number => first + number), random);

        Lesson lesson = Learner.Learn(Panel.Part, [capture]);

        lesson.ReadsWhatWasSeen.Should().BeFalse();
        lesson.Certainty.Should().NotBe(Certainty.Settled);
        lesson.Disagreement.Texts.Should().Contain(first + "15");
        foreach (string text in new[] { first + "15", "15" })
        {
            Lesson told = Learner.Learn(Panel.Part, [capture], new Caption(text, 0, lesson.Disagreement.Time));
            told.Certainty.Should().Be(Certainty.Settled);
            told.Board.Read(capture[0].Look).Text.Should().Be(text);
        }
    }

    [Fact]
    public void A_point_whose_line_carries_icons_too_is_not_dropped_in_silence()
    {
        ModelPanel shared = Panel with { Icons = [new Led(3, 1), new Led(3, 3)] };

        Lesson lesson = shared.Learn(Enumerable.Range(85, 40).Select(tenths => $"{tenths / 10}.{tenths % 10}"), random);

        lesson.ReadsWhatWasSeen.Should().BeFalse();
        lesson.Open.Should().ContainMatch("*SEG3/GRID2*decimal point*");
    }

    [Fact]
    public void A_six_without_its_top_bar_meets_a_text_with_a_six()
    {
        LedSet withoutBar = Panel.Light("1256").Except(LedSet.Of([Panel.Digits[3][0].Value]));
        List<Sighting> still = [new(default, ModelPanel.Look(withoutBar))];
        List<Sighting> count = Panel.Show([.. Scripts.Count(1270, 1275), "1278", "1279"], random);

        Lesson lesson = Learner.Learn(Panel.Part, [still, count], new Caption("1256", 0));

        Read(lesson, "5207").Should().Be("5207");
    }

    [Fact]
    public void A_digit_that_is_wired_unlike_the_others_is_never_settled()
    {
        Led?[] third = Panel.Digits[2];
        ModelPanel flipped =
            Panel with { Digits = [.. Panel.Digits[..2], [.. third[3..6], .. third[..3], .. third[6..]], Panel.Digits[3]] };

        Lesson lesson = flipped.Learn(Scripts.Rising(4, random), random);

        lesson.Certainty.Should().Be(Certainty.Unsure);
        lesson.Open.Should().ContainMatch("GRID2 *wired unlike*");
    }

    [Fact]
    public void Texts_that_no_wiring_can_show_are_refused()
    {
        Lesson lesson = Learner.Learn(Panel.Part, [Panel.Show(["1111", "1234"], random)], new Caption("8888"));

        lesson.Board.Should().BeNull();
        lesson.Open.Should().ContainMatch("*Check each text*");
    }

    [Fact]
    public void Sixteen_grids_can_be_commons()
    {
        ModelPanel tall = Panel with
        {
            Part = Panel.Part with { GridPins = 16, SegmentPins = 0xFF },
            Digits =
                [.. Panel.Digits.Select(digit => digit.Select(led => (Led?)(led.Value with { Grid = led.Value.Grid + 12 })).ToArray())],
            Icons = [],
        };

        tall.IsReadBy(tall.Learn(Scripts.Rising(4, random), random).Board, 4).Should().BeTrue();
    }

    private static string Read(Lesson lesson, string text) => lesson.Board.Read(ModelPanel.Look(Panel.Light(text))).Text;
}
