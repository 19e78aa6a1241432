namespace Htm16xx.Sim.Boards;

/// <summary>The shapes of 14- and 16-segment digits as characters. A shape that seven segments can make reads as it does on them.</summary>
internal static class StarGlyphs
{
    // Each character's usual shape comes first.
    private static readonly (char Glyph, string Shapes)[] Font =
    [
        ('0', "a b c d e f k l"), ('1', "b c|b c k|a1 d j m"), ('2', "a b d e g|a b d g2 l|a d e g1 k"), ('3', "a b c d g2|a c d g2 k"),
        ('5', "a c d f g|a d f g1 n"), ('7', "a b c|a k m|a k l"),
        ('B', "a b c d g2 j m"), ('D', "a b c d j m"), ('E', "a d e f g|a d e f g1"), ('F', "a e f g1"), ('G', "a c d e f g2"),
        ('I', "a d j m"), ('K', "e f g1 k n"), ('M', "b c e f h k"), ('N', "b c e f h n"), ('Q', "a b c d e f n"), ('R', "a b e f g n"),
        ('S', "a c d g2 h|a d h n"), ('T', "a j m"), ('V', "e f k l|b c h n"), ('W', "b c e f l n"), ('X', "h k l n"),
        ('Y', "h k m|b f g m"), ('Z', "a d k l"),
        ('a', "d e g1 m"), ('b', "d e f g1 n|d1 e f g1 m"), ('c', "d e g|d1 e g1"), ('d', "b c d g2 l|b c d2 g2 m"),
        ('e', "d e g1 l|d1 e g1 l"), ('f', "g k m|a2 g j m"), ('g', "b c d g2 k|a1 d1 f g1 j m"), ('h', "e f g1 m"), ('i', "m"),
        ('j', "e j l|d1 e j m"), ('k', "j k m n"), ('l', "e f"), ('m', "c e g m"), ('n', "e g1 m"), ('o', "c d e g|d1 e g1 m"),
        ('p', "e f g1 h|a1 e f g1 j"), ('q', "b c g2 k|a1 f g1 j m"), ('r', "e g1"), ('s', "d g2 n|a1 d1 f g1 m"),
        ('t', "d e f g1|d1 e f g1"), ('u', "c d e|d1 e m"), ('v', "e l|c n"), ('w', "c e l n"), ('y', "b c d g2 j|b c d2 g2 j"),
        ('z', "d g1 l|d1 g1 l"),
        ('+', "g j m"), ('*', "g h j k l m n"), ('/', "k l"), ('\\', "h n"), ('<', "k n"), ('>', "h l"), ('|', "j m"), (',', "l"),
        ('\'', "j|k"), ('"', "b j|f j"), ('$', "a c d f g j m"), ('%', "c f k l|c f g h k l n|a1 c d2 f g j k l m"),
        ('[', "a2 d2 j m"), (']', "a1 d1 j m"), ('\u00b0', "a b f g|a1 f g1 j|a2 b g2 j"),
    ];

    /// <summary>By strokes.</summary>
    public static IReadOnlyDictionary<int, char> All { get; } = Tabulate();

    public static char Read(int strokes) => All.GetValueOrDefault(strokes, Glyphs.Unreadable);

    /// <summary>Those of the character's usual shape; null if it has none.</summary>
    public static int? StrokesOf(char glyph)
    {
        if (Array.Find(Font, entry => entry.Glyph == glyph).Shapes is string shapes)
            return DigitKind.StrokesOf(shapes.Split('|')[0]);
        return Glyphs.ShapeOf(glyph) is >= 0 and int shape ? DigitKind.Seven.StrokesIn(shape) : null;
    }

    private static Dictionary<int, char> Tabulate()
    {
        Dictionary<int, char> glyphs = [];
        for (int shape = 0; shape < 1 << DigitKind.Seven.Count; shape++)
        {
            if (Glyphs.Read(shape) != Glyphs.Unreadable)
                glyphs[DigitKind.Seven.StrokesIn(shape)] = Glyphs.Read(shape);
        }

        foreach ((char glyph, string shapes) in Font)
        {
            foreach (string shape in shapes.Split('|'))
                glyphs[DigitKind.StrokesOf(shape)] = glyph;
        }

        return glyphs;
    }
}
