using Htm16xx.Sim.Boards.Learning;
using Htm16xx.Sim.Tests.Boards.Learning;

namespace Htm16xx.Sim.Tests.Boards;

public sealed class BoardGuessTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("6D 5B 3F 7D", "5206")]
    [InlineData("06 DB 00 4F 66", "12. 34")]
    [InlineData("5B 4F 63 39", "23\u00b0C")]
    [InlineData("79 50 50 06", "Err1")]
    [InlineData("79 3F 06", "E01")]
    [InlineData("3F 71 71", "0FF")]
    [InlineData("40 40 40 40", "----")]
    [InlineData("40 06 5B 4F 66", "-1234")]
    [InlineData("06 5B 4F 66 6D", "12345")]
    [InlineData("76 79 38 38 3F", "HELL0")]
    public void A_built_in_board_that_explains_a_still_reads_it(string grids, string text) =>
        Still(grids).Should().Match<Panel>(panel => panel.Text == text && panel.IsTextGuessed);

    [Theory]
    [InlineData("6D 5B 49 7D", "one shape is no character")]
    [InlineData("6F 3F 5B 67", "no font has both nines")]
    [InlineData("6D 5B 3F 7D 10", "the fifth grid is a row of icons")]
    [InlineData("77 6D 5B 3F 7D", "so is the first")]
    [InlineData("79 3F 5B 74", "it is 4203 upside down")]
    [InlineData("6D 5B 3F 7D 07", "icons may look like a 7")]
    [InlineData("00 6D 5B 3F 7D", "the first grid may be icons that are off")]
    [InlineData("50 50 79", "it is Err backwards")]
    [InlineData("39 63 4F 5B", "it is 23 degrees backwards")]
    public void Otherwise_there_is_no_text(string grids, string because)
    {
        Panel panel = Still(grids);

        panel.IsTextKnown.Should().BeFalse(because);
        panel.Text.Should().BeEmpty();
        panel.UnnamedLeds.Should().HaveCount(grids.Split(' ').Sum(row => int.PopCount(Convert.ToInt32(row, 16))));
    }

    [Fact]
    public void Digits_in_reverse_are_found_out_by_their_carries()
    {
        ModelPanel reversed = Cathode(4, 3, 2, 1);
        List<Sighting> clock = reversed.Show(Scripts.Clock(4, hour: 13, stepsBefore: 5, stepsAfter: 5), new Random(1));

        Board board = BoardGuess.For(reversed.Part, clock);

        board.Origin.Should().Be(BoardOrigin.Learnt);
        board.Read(clock[^1].Look).Text.Should().Be("1305");
    }

    [Fact]
    public void A_number_that_moves_only_at_the_wrong_end_gives_no_text()
    {
        ModelPanel reversed = Cathode(4, 3, 2, 1);

        BoardGuess.For(reversed.Part, reversed.Show(Scripts.Count(1231, 1238), new Random(1))).Origin.Should().Be(BoardOrigin.Unknown);
    }

    [Fact]
    public void Two_swapped_segments_that_spoil_one_numeral_are_not_read_as_a_letter()
    {
        ModelPanel usual = Cathode(1, 2, 3, 4);
        ModelPanel swapped =
            usual with { Digits = [.. usual.Digits.Select(leds => (Led?[])[leds[3], .. leds[1..3], leds[0], .. leds[4..]])] };
        List<Sighting> count = swapped.Show(Scripts.Count(85, 110), new Random(1));

        BoardGuess.For(swapped.Part, count).Read(count[2].Look).Text.Trim().Should().Be("87");
    }

    [Theory]
    [InlineData(1231, 1238)]
    [InlineData(95, 120)]
    [InlineData(0, 9)]
    public void A_counter_on_a_usual_panel_keeps_the_built_in_board(int from, int to)
    {
        ModelPanel usual = Cathode(1, 2, 3, 4);

        BoardGuess.For(usual.Part, usual.Show(Scripts.Count(from, to), new Random(1))).Name.Should().Be("cathode");
    }

    [Theory]
    [InlineData(10)]
    [InlineData(500)]
    public void Random_RAM_is_given_up_on_without_a_search(int displays)
    {
        var random = new Random(displays);
        Part part = PartCatalog.Get("TM1638");
        var log = new DisplayLog(part);
        for (int i = 0; i < displays; i++)
            log.Add(new Sighting(default, ModelPanel.Look(LedSet.Of(Board.Unknown(part).Dots.Where(_ => random.Next(2) == 0)))));

        Sheet.IsRandom(part, new Evidence([log.Sightings], [])).Should().BeTrue();
        log.Sightings.Count.Should().BeLessThan(50);
        BoardGuess.For(part, log.Sightings).Origin.Should().Be(BoardOrigin.Unknown);
    }

    [Theory]
    [InlineData("clock")]
    [InlineData("rising")]
    public void On_every_real_wiring_moving_numbers_give_their_own_text_or_none(string traffic)
    {
        int read = 0;
        foreach ((string id, ModelPanel panel) in ModelPanel.FromCorpus())
        {
            var random = new Random(id.Sum(c => c));
            string[] texts = [.. traffic == "clock" ? Scripts.Clock(panel.Width, 13, 5, 12) : Scripts.Rising(panel.Width, random)];
            List<Sighting> sightings = panel.Show(texts, random);
            Board board = BoardGuess.For(panel.Part, sightings);
            if (board.Origin == BoardOrigin.Unknown)
                continue;
            read++;
            sightings.Select(each => Numerals(board.Read(each.Look).Text)).Should().Equal(texts.Select(Numerals), id);
        }

        read.Should().BeGreaterThan(20);
    }

    // The same LEDs can be a number on two wirings at once, and no still tells those apart. docs/boards.md quotes the rates.
    [Fact]
    public void On_every_real_wiring_a_still_is_hardly_ever_misread_but_as_another_plain_number()
    {
        List<string> outcomes = [];
        List<string> jumbles = [];
        foreach ((string id, ModelPanel panel) in ModelPanel.FromCorpus())
        {
            var random = new Random(id.Sum(c => c));
            for (int i = 0; i < 20; i++)
            {
                string text = $"{random.Next((int)Math.Pow(10, panel.Width - 1), (int)Math.Pow(10, panel.Width))}";
                List<Sighting> still = panel.Show([text], random);
                Panel shown = BoardGuess.For(panel.Part, still).Read(still[0].Look);
                outcomes.Add(!shown.IsTextKnown ? "no text" : Numerals(shown.Text) == text ? "right" : "wrong");
                if (outcomes[^1] == "wrong" && !shown.Text.Trim().All(char.IsAsciiDigit))
                    jumbles.Add($"{id} {text}: {shown.Text}");
            }
        }

        output.WriteLine(string.Join(", ", outcomes.CountBy(outcome => outcome)));
        jumbles.Count.Should().BeLessThan(outcomes.Count / 100, string.Join('\n', jumbles));
        outcomes.Count(outcome => outcome == "no text").Should().BeGreaterThan(outcomes.Count / 2);
    }

    private static string Numerals(string text) => text.Trim().Replace(":", "").Replace(".", "");

    private static ModelPanel Cathode(params int[] grids) => new(PartCatalog.Get("TM1628"),
        [.. grids.Select(grid => Enumerable.Range(1, 8).Select(segment => (Led?)new Led(segment, grid)).ToArray())], []);

    private static Panel Still(string grids)
    {
        string ram = string.Concat(grids.Split(' ').Select(row => row + "00")).PadRight(28, '0');
        ChipModel chip = new Trace().Send("03", "40", "C0" + ram, "8F").Play("TM1628");
        return BoardGuess.For(chip).Read(chip);
    }
}
