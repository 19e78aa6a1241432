using System.Text.Json;
using Htm16xx.Sim.Boards.Learning;

namespace Htm16xx.Sim.Tests.Boards.Learning;

public sealed class CorpusWiringTests
{
    [Theory]
    [InlineData("clock", false)]
    [InlineData("clock", true)]
    [InlineData("rising", false)]
    [InlineData("rising", true)]
    [InlineData("stills", false)]
    [InlineData("stills", true)]
    public void Every_real_wiring_is_learnt_and_then_reads_fresh_numbers(string way, bool hasOtherFont)
    {
        List<string> failures = [];
        foreach ((string id, ModelPanel wired) in ModelPanel.FromCorpus())
        {
            ModelPanel panel = wired with { HasOtherFont = hasOtherFont };
            var random = new Random(id.Sum(c => c));
            Lesson lesson = way switch
            {
                "clock" => panel.Learn(Scripts.Clock(panel.Width, hour: 13, stepsBefore: 5, stepsAfter: 12), random),
                "rising" => panel.Learn(Scripts.Rising(panel.Width, random), random),
                _ => panel.LearnFromStills(Scripts.Stills(panel.Width, panel.Width > 3 ? 3 : 5), random),
            };

            // A clock never lights a seventh digit.
            int digits = way == "clock" ? Math.Min(panel.Width, 6) : panel.Width;
            if (lesson.Certainty == Certainty.Unsure || !panel.IsReadBy(lesson.Board, digits))
                failures.Add($"{id}: {lesson.Certainty}. {string.Join(' ', lesson.Open)}");
        }

        string.Join('\n', failures).Should().BeEmpty();
    }

    [Fact]
    public void A_caption_allows_the_shape_that_any_real_font_gives_a_letter_or_numeral()
    {
        using var file = JsonDocument.Parse(File.ReadAllText(Outside.Corpus("panels/fonts.json")));
        var glyphs = file.RootElement.GetProperty("fonts").EnumerateArray().SelectMany(font => font.GetProperty("glyphs").EnumerateObject())
            .Where(glyph => char.IsLetterOrDigit(glyph.Name[0])).ToList();

        glyphs.Should().HaveCountGreaterThan(500);
        glyphs.Where(glyph => !Shapes.Of(glyph.Name[0]).Contains(Convert.ToInt32(glyph.Value.GetString(), 16) & 0x7F))
            .Select(glyph => glyph.ToString()).Should().BeEmpty();
    }
}
