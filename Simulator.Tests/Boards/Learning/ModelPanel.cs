using System.Text.Json;
using Htm16xx.Sim.Boards.Learning;

namespace Htm16xx.Sim.Tests.Boards.Learning;

/// <summary>A panel and the firmware's font, modelled apart from the product: text goes in, lit LEDs come out.</summary>
/// <param name="Part">Has every pin that the panel uses.</param>
/// <param name="Digits">For each, the LEDs of a to g and of the point.</param>
/// <param name="Icons">They light at random.</param>
/// <param name="Colon">Lit when the text has one.</param>
internal sealed record ModelPanel(Part Part, Led?[][] Digits, Led[] Icons, Led? Colon = null)
{
    private static readonly string[] Numerals =
        ["abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc", "abcdefg", "abcdfg"];

    private static readonly Dictionary<char, string> Others = new()
    {
        [' '] = "",
        ['-'] = "g",
        ['E'] = "adefg",
        ['r'] = "eg",
        ['F'] = "aefg",
        ['O'] = "abcdef",
        ['C'] = "adef",
        ['P'] = "abefg",
    };

    /// <summary>The 7 has a hook and the 9 no tail.</summary>
    public bool HasOtherFont { get; init; }

    /// <summary>The chance that an icon changes from one display to the next.</summary>
    public double IconPace { get; init; } = 0.3;

    public int Width => Digits.Length;

    public static Part Widest => PartCatalog.Get("HTM1629F");

    /// <summary>Four digits on GRID4 to GRID1 of a TM1628, with scrambled segments, points on SEG3, and two icons.</summary>
    public static ModelPanel Scrambled { get; } = new(PartCatalog.Get("TM1628"),
        [.. new[] { 4, 3, 2, 1 }.Select(grid => new[] { 7, 8, 1, 4, 2, 6, 5, 3 }.Select(seg => (Led?)new Led(seg, grid)).ToArray())],
        [new Led(9, 1), new Led(2, 5)], new Led(1, 5));

    public static Dictionary<string, ModelPanel> FromCorpus()
    {
        using var file = JsonDocument.Parse(File.ReadAllText(Outside.Corpus("panels/wirings.json")));
        return file.RootElement.GetProperty("wirings").EnumerateArray().ToDictionary(each => each.GetProperty("id").GetString(), Read);

        static Led? LedOf(JsonElement pair) =>
            pair.ValueKind == JsonValueKind.Null ? null : new Led(pair[1].GetInt32(), pair[0].GetInt32());

        static ModelPanel Read(JsonElement wiring)
        {
            string[] names = ["a", "b", "c", "d", "e", "f", "g", "dp"];
            var icons = wiring.GetProperty("icons").EnumerateObject().ToDictionary(icon => icon.Name, icon => LedOf(icon.Value).Value);
            Led? colon = icons.Remove("colon", out Led led) ? led : null;
            return new ModelPanel(Widest,
                [.. wiring.GetProperty("digits").EnumerateArray()
                    .Select(digit => names.Select(name => LedOf(digit.GetProperty(name))).ToArray())],
                [.. icons.Values], colon);
        }
    }

    /// <summary>Any lines for the segments, any commons in any order, and icons both on the digits' commons and on others.</summary>
    public static ModelPanel Random(Random random)
    {
        bool isAnode = random.Next(3) == 0;
        int segments = random.Next(4) == 0 ? 16 : 10;
        int[] commons = [.. Enumerable.Range(1, isAnode ? segments : 8).OrderBy(_ => random.Next())];
        int[] lines = [.. Enumerable.Range(1, isAnode ? 8 : segments).OrderBy(_ => random.Next())];
        Led At(int common, int line) => isAnode ? new Led(common, line) : new Led(line, common);

        int width = random.Next(2, 7);
        Led?[][] digits = [.. commons[..width].Select(common => lines[..7].Select(line => (Led?)At(common, line)).Append(null).ToArray())];
        Led[] spare = [.. commons[..(width + 1)].SelectMany(common => lines.Select(line => At(common, line)))
            .Where(led => !digits.Any(digit => digit.Contains(led))).OrderBy(_ => random.Next())];
        return new ModelPanel(Widest with { SegmentPins = (1 << segments) - 1 }, digits, [.. spare.Skip(1).Take(random.Next(9))], spare[0])
        {
            HasOtherFont = random.Next(2) == 0,
            IconPace = new[] { 0, 0.05, 0.3 }[random.Next(3)],
        };
    }

    /// <summary>The text is right-aligned.</summary>
    public LedSet Light(string text)
    {
        List<Led?> lit = [text.Contains(':') ? Colon : null];
        int digit = Width - text.Count(c => c is not ('.' or ':')) - 1;
        foreach (char c in text.Where(c => c != ':'))
        {
            digit += c == '.' ? 0 : 1;
            lit.AddRange(SegmentsOf(c).Select(segment => Digits[digit][segment - 'a']));
        }

        return LedSet.Of(lit.OfType<Led>());
    }

    /// <summary>Half a second for each text, with the icons changing meanwhile.</summary>
    public List<Sighting> Show(IEnumerable<string> texts, Random random)
    {
        LedSet icons = LedSet.Of(Icons.Where(_ => random.Next(2) == 0));
        List<Sighting> sightings = [];
        foreach (string text in texts)
        {
            icons ^= LedSet.Of(Icons.Where(_ => random.NextDouble() < IconPace));
            sightings.Add(new Sighting(SimTime.FromMilliseconds(500 * sightings.Count), Look(Light(text) | icons)));
        }

        return sightings;
    }

    /// <summary>A capture for each text, and its caption.</summary>
    public Lesson LearnFromStills(IReadOnlyList<string> texts, Random random) => Learner.Learn(
        Part, [.. texts.Select(text => Show([text], random))], [.. texts.Select((text, capture) => new Caption(text, capture))]);

    public Lesson Learn(IEnumerable<string> texts, Random random) => Learner.Learn(Part, [Show(texts, random)]);

    /// <summary>Whether a board reads every numeral rightly in each of the last digits, whatever the icons do.</summary>
    public bool IsReadBy(Board board, int digits) => Enumerable.Range(0, 10)
        .Select(first => string.Concat(Enumerable.Range(first, digits).Select(numeral => numeral % 10)))
        .All(number => board.Read(Look(Light(number) | LedSet.Of(Icons))).Text.Trim().Replace(":", "").Replace(".", "") == number);

    /// <summary>The bus traffic that lights the LEDs on a TM1628, each display lasting 30 ms.</summary>
    public static Trace Traffic(IEnumerable<Sighting> sightings)
    {
        var trace = new Trace().Send("03", "40");
        foreach (Sighting sighting in sightings)
        {
            IEnumerable<int> rows = Enumerable.Range(1, 7).Select(sighting.Look.Lit.Row);
            trace.Send("C0" + string.Concat(rows.Select(row => $"{row & 0xFF:X2}{row >> 8:X2}")), "8F").Wait(30_000_000);
        }

        return trace;
    }

    public static Appearance Look(LedSet lit) => new(lit, default, true, 7);

    private string SegmentsOf(char c) => c switch
    {
        '.' => "h",
        '7' when HasOtherFont => "abcf",
        '9' when HasOtherFont => "abcfg",
        >= '0' and <= '9' => Numerals[c - '0'],
        _ => Others[c],
    };
}
