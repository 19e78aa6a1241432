namespace Htm16xx.Sim.Boards;

/// <summary>A digit of 7, 14 or 16 segments. Each segment is one or two of the sixteen strokes that the largest kind has.</summary>
internal sealed class DigitKind
{
    // After the ring and the middle bar come the inner strokes, row by row: h \, j | and k / above the bar, and l /, m | and n \ below it.
    private static readonly string[] StrokeNames = ["a1", "a2", "b", "c", "d1", "d2", "e", "f", "g1", "g2", "h", "j", "k", "l", "m", "n"];

    private DigitKind(params string[] names)
    {
        Names = names;
        Strokes = [.. names.Select(StrokesOf)];
    }

    public static DigitKind Seven { get; } = new("a", "b", "c", "d", "e", "f", "g");

    public static DigitKind Fourteen { get; } = new("a", "b", "c", "d", "e", "f", "g1", "g2", "h", "j", "k", "l", "m", "n");

    public static DigitKind Sixteen { get; } = new(StrokeNames);

    public static IReadOnlyList<DigitKind> All { get; } = [Seven, Fourteen, Sixteen];

    /// <summary>Its segments, in the order of a board file.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>For each segment, a bit for each of its strokes.</summary>
    public IReadOnlyList<int> Strokes { get; }

    public int Count => Names.Count;

    /// <summary>The strokes of names with spaces between them. A bar's letter alone, such as <c>g</c>, is both its halves.</summary>
    public static int StrokesOf(string names) => names.Split(' ').Sum(
        name => StrokeNames.Index().Where(stroke => stroke.Item.StartsWith(name, StringComparison.Ordinal))
            .Sum(stroke => 1 << stroke.Index));

    /// <param name="shape">Bit n is the nth segment.</param>
    public int StrokesIn(int shape) => Strokes.Where((_, segment) => (shape >> segment & 1) != 0).Sum();

    /// <inheritdoc cref="StrokesIn" path="/param"/>
    public char Read(int shape) => this == Seven ? Glyphs.Read(shape) : StarGlyphs.Read(StrokesIn(shape));

    /// <summary>The usual shape that reads as a character; -1 if there is none.</summary>
    public int ShapeOf(char glyph)
    {
        if (this == Seven)
            return Glyphs.ShapeOf(glyph);
        return StarGlyphs.StrokesOf(glyph) is int strokes
            ? Strokes.Select((own, segment) => (own & strokes) == 0 ? 0 : 1 << segment).Sum()
            : -1;
    }
}
