namespace Htm16xx.Sim.Boards.Learning;

/// <summary>A set of seven-segment shapes.</summary>
internal readonly record struct ShapeSet(UInt128 Bits)
{
    public static ShapeSet Of(params IEnumerable<int> shapes) =>
        new(shapes.Aggregate(UInt128.Zero, (bits, shape) => bits | (UInt128.One << shape)));

    public bool Contains(int shape) => ((ulong)(Bits >> shape) & 1) != 0;
}

/// <summary>What firmware puts on seven-segment digits, and how often. In a shape, bit 0 is segment a and bit 6 is g.</summary>
internal static class Shapes
{
    public const int Segments = 7;
    public const int Count = 1 << Segments;

    /// <summary>In place of a numeral's value: nothing, or a minus sign.</summary>
    public const int Blank = 10;

    /// <summary>In place of a numeral's value: a letter, or no character at all.</summary>
    public const int Other = 11;

    private const int PlainSeven = 0x07;
    private const int HookedSeven = 0x27;
    private const int TailedNine = 0x6F;
    private const int TaillessNine = 0x67;
    private const string UsualLetters = "AbCcdEFHhLnoPrtUu\u00b0";

    private static readonly byte[] Values = [.. Enumerable.Range(0, Count).Select(shape => (byte)(Glyphs.Read(shape) switch
    {
        >= '0' and <= '9' and char numeral => numeral - '0',
        ' ' or '-' => Blank,
        _ => Other,
    }))];

    /// <summary>From 0 to 9, or <see cref="Blank"/> or <see cref="Other"/>.</summary>
    public static int ValueOf(int shape) => Values[shape];

    public static bool IsNumeral(int shape) => Values[shape] < Blank;

    public static bool IsUsualLetter(int shape) => UsualLetters.Contains(Glyphs.Read(shape), StringComparison.Ordinal);

    /// <summary>Whether there are two kinds of 7 or of 9, which no one font has.</summary>
    public static bool MixesFonts(ShapeSet shown) =>
        (shown.Contains(PlainSeven) && shown.Contains(HookedSeven)) || (shown.Contains(TailedNine) && shown.Contains(TaillessNine));

    /// <summary>How unexpected a shape is on a digit, as minus the natural logarithm of its assumed frequency.</summary>
    public static double Surprise(int shape) => shape switch
    {
        HookedSeven or TaillessNine => 2.9,
        _ when shape == 0 || IsNumeral(shape) => 2.4,

        // Dashes, and the single segments of a spinner.
        _ when int.IsPow2(shape) => 4.5,
        _ when IsUsualLetter(shape) => 5,
        _ when Glyphs.Read(shape) != Glyphs.Unreadable => 6.5,
        _ => 8,
    };

    /// <summary>The shapes that fonts give a character, in either case. Where they do not agree at all, any lit shape will do.</summary>
    public static ShapeSet Of(char character) => char.ToUpperInvariant(character) switch
    {
        '6' => ReadAs("6b"),
        ' ' or '-' or '_' or (>= '0' and <= '9') => ReadAs(character.ToString()),
        'A' => ReadAs("Aa"),
        'B' => ReadAs("b8"),
        'C' => ReadAs("Cc"),
        'D' => ReadAs("d0"),
        'E' => ReadAs("Ee"),
        'F' => ReadAs("FR"),
        'H' => ReadAs("Hh"),
        'I' => ReadAs("Ii1'"),
        'L' => ReadAs(character == 'L' ? "L" : "Ll1I"),
        'N' => ReadAs("Nn"),
        'O' => ReadAs("0o"),
        'P' => ReadAs("P"),
        'R' => ReadAs("Rr"),
        'S' => ReadAs("5"),
        'U' => ReadAs("Uu"),
        '\u00b0' => ReadAs("\u00b0"),
        _ => ShapeSet.Of(Enumerable.Range(1, Count - 1)),
    };

    private static ShapeSet ReadAs(string glyphs)
    {
        UInt128 bits = 0;
        for (int shape = 0; shape < Count; shape++)
            bits |= glyphs.Contains(Glyphs.Read(shape), StringComparison.Ordinal) ? UInt128.One << shape : 0;
        return new ShapeSet(bits);
    }
}
