using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Vectors;

/// <summary>Panel text that is compared by shape: a digit shows the same for O as for 0, and trailing blanks do not count.</summary>
internal sealed class ExpectedText(string text, Board board)
{
    private const int Shapes = 128;

    private static readonly char[] Readings = [.. Enumerable.Range(0, Shapes).Select(Glyphs.Read)];

    public Mismatch? Check(Appearance look)
    {
        Panel actual = board.Read(look);
        List<Cell> wanted = CellsOf(text), shown = CellsOf(actual.Text);
        if (wanted.Count == shown.Count && wanted.Zip(shown).All(pair => Matches(pair.First, pair.Second)))
            return null;
        string note = look.On == false ? " (the display is off)" : "";
        return new Mismatch("text", Words.Quote(text), Words.Quote(actual.Text) + note) { Panels = (Draw(wanted, look), actual) };
    }

    private static List<Cell> CellsOf(string text)
    {
        List<Cell> cells = [];
        foreach (char c in text.TrimEnd())
        {
            if (c == '.' && cells is [.., { Point: false, Colon: false }])
                cells[^1] = cells[^1] with { Point = true };
            else if (c == ':' && cells is [.., { Colon: false }])
                cells[^1] = cells[^1] with { Colon = true };
            else
                cells.Add(new Cell(c is '.' or ':' || char.IsWhiteSpace(c) ? ' ' : c, c == '.', c == ':'));
        }

        return cells;
    }

    private static bool Matches(Cell wanted, Cell shown) =>
        wanted with { Glyph = shown.Glyph } == shown && ReadingsOf(wanted.Glyph).Contains(shown.Glyph, StringComparison.Ordinal);

    // What the panel may read when it shows a character. A letter that has a shape in one case only stands for that shape.
    private static string ReadingsOf(char c) => c switch
    {
        'O' => "0",
        'I' => "I1",
        'l' => "l1I",
        'Z' or 'z' => "2",
        'S' or 's' => "5",
        'B' => "b8",
        'D' => "d0",
        'g' or 'q' => "9",
        'V' => "U",
        'v' => "u",
        'X' or 'x' => "H",
        '[' => "C",
        _ when char.IsAsciiLetter(c) && !Readings.Contains(c) => ((char)(c ^ 0x20)).ToString(),
        _ => c.ToString(),
    };

    // The actual panel with the digits that differ redrawn, so that the two pictures differ only where the texts do.
    private Panel Draw(List<Cell> cells, Appearance look)
    {
        for (int i = 0; i < board.Digits.Count; i++)
        {
            Digit digit = board.Digits[i];
            Cell cell = i < cells.Count ? cells[i] : new Cell(' ', false, false);
            string readings = ReadingsOf(cell.Glyph);
            if (!readings.Contains(Panel.GlyphOf(digit, look), StringComparison.Ordinal))
            {
                int shape = cell.Glyph is '9' ? 0x6F : cell.Glyph is Glyphs.Unreadable ? -1 : Array.IndexOf(Readings, readings[0]);
                for (int segment = 0; segment < Digit.Point; segment++)
                    Set(digit.Segments[segment], shape >= 0 && (shape >> segment & 1) != 0, isUnknown: shape < 0);
            }

            Set(digit.Segments[Digit.Point], cell.Point);
            Set(digit.Colon, cell.Colon);
        }

        return board.Read(look);

        void Set(Led? led, bool isLit, bool isUnknown = false)
        {
            LedSet one = led is Led some ? LedSet.Of(some) : default;
            look = look with
            {
                Lit = isLit ? look.Lit | one : look.Lit.Except(one),
                Unknown = isUnknown ? look.Unknown | one : look.Unknown.Except(one),
            };
        }
    }

    private readonly record struct Cell(char Glyph, bool Point, bool Colon);
}
