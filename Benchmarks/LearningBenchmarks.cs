using BenchmarkDotNet.Attributes;
using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Boards.Learning;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Benchmarks;

/// <summary>
/// Learning a scrambled four-digit panel from its displays. Every line that is no segment carries icons on the digits' commons, which
/// change at random: the more such lines, the more there is to search.
/// </summary>
[MinColumn]
[MedianColumn]
public class LearningBenchmarks
{
    private static readonly int[] Grids = [3, 1, 4, 2];
    private static readonly int[] SegmentLines = [7, 8, 1, 4, 2, 6, 5];
    private static readonly string[] StillTexts = ["1234", "5678", "9012"];

    private Part part = PartCatalog.Get("HTM1629F");
    private List<Sighting> clock = [];
    private List<Sighting>[] stills = [];

    [Params(8, 16)]
    public int Lines { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        part = part with { SegmentPins = (1 << Lines) - 1 };
        IEnumerable<int> minutes = Enumerable.Range((12 * 60) + 55, 10);
        clock = Show(minutes.SelectMany(minute => Enumerable.Repeat($"{minute / 60}{minute % 60:00}", 120)), random);
        stills = [.. StillTexts.Select(text => Show([text], random))];
    }

    /// <summary>Ten minutes across the hour, in 1200 displays.</summary>
    [Benchmark(Baseline = true)]
    public int Clock() => Digits(Learner.Learn(part, [clock]));

    [Benchmark]
    public int Stills() => Digits(Learner.Learn(part, stills, [.. StillTexts.Select((text, capture) => new Caption(text, capture))]));

    // A quick answer that is not the wiring would be no result.
    private static int Digits(Lesson lesson) =>
        lesson.Certainty != Certainty.Unsure && lesson.Board!.Digits.Select(digit => digit.Segments[0]).SequenceEqual(
            Grids.Select(grid => (Led?)new Led(SegmentLines[0], grid)))
            ? lesson.Board.Digits.Count
            : throw new InvalidOperationException($"The wiring was not learnt: {string.Join(' ', lesson.Open)}");

    private List<Sighting> Show(IEnumerable<string> texts, Random random)
    {
        Led[] icons = [.. Grids.SelectMany(grid => part.SegmentNumbers.Except(SegmentLines).Select(line => new Led(line, grid)))];
        LedSet litIcons = LedSet.Of(icons.Where(_ => random.Next(2) == 0));
        List<Sighting> sightings = [];
        foreach (string text in texts)
        {
            litIcons ^= LedSet.Of(icons[random.Next(icons.Length)]);
            IEnumerable<Led> segments = text.SelectMany((numeral, digit) => SegmentLines
                .Where((_, segment) => (Glyphs.ShapeOf(numeral) >> segment & 1) != 0).Select(line => new Led(line, Grids[digit])));
            var look = new Appearance(LedSet.Of(segments) | litIcons, default, On: true, Brightness: 7);
            sightings.Add(new Sighting(SimTime.FromMilliseconds(500 * sightings.Count), look));
        }

        return sightings;
    }
}
