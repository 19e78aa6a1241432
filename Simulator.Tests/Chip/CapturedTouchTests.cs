using System.Text;

namespace Htm16xx.Sim.Tests.Chip;

/// <summary>
/// A capture is written as words such as <c>A0FF</c>, parts of them such as <c>A0FF:5-16</c> (the bits from 5 up to 16), and pauses in
/// microseconds such as <c>+1000</c>. Each clock takes 50 us.
/// </summary>
public class CapturedTouchTests
{
    [Theory]
    [InlineData("A1FE:9-16 +2000 A1FE +2000 A1FE +2000 A0FF +10000", "A1FE A1FE A0FF")]
    [InlineData("A1FE:9-16 A1FE A1FE A0FF A0FF A0FF:0-3", "A1FE A1FE A0FF A0FF")]
    [InlineData("A1FE +2000 A0FF +2000", "A1FE A0FF")]
    [InlineData("A0FF:4-8 +200 A0FF:8-16 +200 A17F:0-8 +200 A17F:8-16 +200 A0FF:0-8 +200", "A17F")]
    [InlineData("+7000 A1FE:0-8 +50000 A1FE:8-16 +2000 A0FF +7000", "A1FE A0FF")]
    [InlineData("+7000 A1FE:0-3 +7000 A1FE:3-9 +7000 A1FE:9-16 +7000", "A1FE")]
    [InlineData("+7000 A0FF:0-15 +6000 A0FF +2000 A1FE +2000", "A0FF A1FE")]
    [InlineData("+7000 A0FF:0-5 +7000 A0FF:0-9 +7000 A0FF:0-9 +7000 A1FE", "A1FE")]
    public void Legal_reads_are_found_whole_and_earn_nothing(string capture, string words)
    {
        Outcome decoded = Run("decode", capture);

        string.Join(' ', decoded.Lines.Where(line => line.Contains("touch word")).Select(line => line.Split("touch word ")[1][..4]))
            .Should().Be(words);
        Findings(capture).Should().BeEmpty();
    }

    [Theory]
    [InlineData("+7000 A0FE +1000 A1FE +7000", "touch-retry 1, touch-invalid-word 1")]
    [InlineData("A0FE +1000 A1FE +7000", "touch-retry 1, touch-invalid-word 1")]
    [InlineData("+7000 A0FE +6000 A1FE +7000", "touch-invalid-word 1")]
    [InlineData("FFFF +7000 FFFF +7000", "touch-invalid-word 2")]
    [InlineData("FFFF:3-16 +2000 FFFF +2000 FFFF +2000 FFFF +2000", "touch-retry 2, touch-invalid-word 3")]
    [InlineData("+7000 A0FF:0-5 +7000 0000 +7000", "touch-invalid-word 1")]
    [InlineData("+7000 A0FF:0-5 +1000 A0FF:5-16 A0FF:0-5 +7000", "touch-retry 1")]
    [InlineData("+7000 A0FF:0-5 +1000 A0FF:5-16 A0FF:0-5 +1000 A0FF:5-16 A0FF:0-5 +1000", "touch-retry 1")]
    [InlineData("+7000 A0FF:0-8 +1000 A0FF:8-16 A0FF:0-8 +1000 A0FF:8-16 A0FF:0-8 +1000", "")]
    [InlineData("+7000 A0FF:0-5 +1000 A0FF:5-16 A0FF:0-5 +1000", "")]
    public void A_broken_read_is_reported_once_it_is_certain(string capture, string findings) => Findings(capture).Should().Be(findings);

    [Theory]
    [InlineData("KEY1@100ms..900ms", "A0FF", "key-mismatch 1")]
    [InlineData("KEY1@100ms..900ms", "A1FE", "")]
    [InlineData("KEY1", "A0FF", "key-mismatch 1")]
    [InlineData("KEY2@100ms..900ms", "A1FE", "key-mismatch 1")]
    [InlineData("KEY1@600ms..900ms", "A1FE", "key-mismatch 1")]
    [InlineData("KEY1@300ms..900ms", "A0FF", "")]
    [InlineData("K0/KS1@100ms..900ms", "A1FE", "")]
    public void A_word_at_500_ms_is_held_against_the_pads_if_any_are_given(string press, string word, string findings) =>
        Findings($"+500000 {word} +7000", "--press", press).Should().Be(findings);

    [Fact]
    public void A_clock_that_was_sampled_once_a_level_is_not_blamed_for_its_words() =>
        Findings("+7000 A0FE +1000 A1FE +7000", "--sample-rate", "40kHz").Should().NotContain("touch-");

    [Fact]
    public void The_clocks_on_both_sides_of_a_gap_are_not_joined_into_a_word()
    {
        var chip = new ChipModel(PartCatalog.Get("TM1649"), new ChipSetup());
        chip.TouchPort.IsDataCaptured = true;
        chip.BeginCapture(new PinChange(SimTime.Zero, Pins.Bin2), Pins.Bin2 | Pins.Bin3);

        ClockZeros(12);
        chip.CrossGap(chip.Now, new PinChange(chip.Now + Bench.Ms(1), Pins.Bin2), Pins.Bin2 | Pins.Bin3);
        ClockZeros(12);
        chip.AdvanceTo(Bench.Ms(20));

        chip.Rules().Should().Equal("truncated-capture");

        void ClockZeros(int count)
        {
            for (int edge = 0; edge < 2 * count; edge++)
                chip.Set(chip.Now + Bench.Us(25), Pins.Bin2, edge % 2 == 0 ? 0 : Pins.Bin2);
        }
    }

    private static string Findings(string capture, params string[] flags) => string.Join(", ",
        Run("check", capture, ["--json", .. flags]).Json.GetProperty("findings").EnumerateArray()
            .Select(finding => $"{finding.GetProperty("rule")} {finding.GetProperty("count")}"));

    private static Outcome Run(string command, string capture, params string[] flags)
    {
        var text = new StringBuilder("$timescale 1us $end $var wire 1 c BIN2 $end $var wire 1 d BIN3 $end $enddefinitions $end\n");
        text.Append("#0 1c 1d\n");
        long now = 0;
        foreach (string item in capture.Split(' '))
        {
            if (item[0] == '+')
            {
                now += long.Parse(item);
                continue;
            }

            string[] fields = (item.Contains(':') ? item : item + ":0-16").Split(':', '-');
            for (int bit = int.Parse(fields[1]); bit < int.Parse(fields[2]); bit++, now += 50)
                text.Append($"#{now + 25} 0c {Convert.ToInt32(fields[0], 16) >> bit & 1}d\n#{now + 50} 1c\n");
        }

        using var scratch = new Scratch();
        return Htm.Run([command, scratch.Write("touch.vcd", $"{text}#{now + 1}\n"), "--chip", "TM1649", .. flags]);
    }
}
