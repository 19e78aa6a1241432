using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Vectors;

/// <summary>Panel text that is compared by shape: a digit shows the same for O as for 0, and trailing blanks do not count.</summary>
internal sealed record ExpectedText(string Text, Board Board) : LookCheck
{
    public override bool Holds(in Appearance look)
    {
        string actual = Board.Read(look).Text;
        if (actual == Text)
            return true;
        List<TextCell> wanted = TextCell.Split(Text);
        List<TextCell> shown = TextCell.Split(actual);
        return wanted.Count == shown.Count
            && wanted.Zip(shown, Board.Digits).All(each => Matches(each.First, each.Second, each.Third.Kind));
    }

    protected override Mismatch Explain(in Appearance look)
    {
        Panel actual = Board.Read(look);
        string note = look.On == false ? " (the display is off)" : "";
        return new Mismatch("text", Words.Quote(Text), Words.Quote(actual.Text) + note)
        {
            Panels = (Draw(TextCell.Split(Text), look), actual),
        };
    }

    private static bool Matches(TextCell wanted, TextCell shown, DigitKind kind) =>
        wanted with { Glyph = shown.Glyph } == shown && ReadingsOf(wanted.Glyph, kind).Contains(shown.Glyph, StringComparison.Ordinal);

    // What the panel may read when it shows a character. With more segments each letter has a shape of its own, and may borrow that of
    // its other case or keep the one that it has on seven.
    private static string ReadingsOf(char c, DigitKind kind)
    {
        if (kind == DigitKind.Seven)
            return ReadingsOf(c);
        string own = kind.ShapeOf(c) < 0 ? "" : c.ToString();
        return own + ReadingsOf(c) + (char.IsAsciiLetter(c) ? OtherCase(c) : "");
    }

    private static char OtherCase(char letter) => (char)(letter ^ 0x20);

    // On seven segments. A letter that has a shape in one case only stands for that shape.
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
        _ when char.IsAsciiLetter(c) && Glyphs.ShapeOf(c) < 0 => OtherCase(c).ToString(),
        _ => c.ToString(),
    };

    // The actual panel with the digits that differ redrawn, so that the two pictures differ only where the texts do.
    private Panel Draw(List<TextCell> cells, Appearance look)
    {
        for (int i = 0; i < Board.Digits.Count; i++)
        {
            Digit digit = Board.Digits[i];
            TextCell cell = i < cells.Count ? cells[i] : new TextCell(' ');
            string readings = ReadingsOf(cell.Glyph, digit.Kind);
            if (!readings.Contains(digit.GlyphIn(look), StringComparison.Ordinal))
            {
                int shape = digit.Kind.ShapeOf(readings[0]);
                for (int segment = 0; segment < digit.Kind.Count; segment++)
                    Set(digit.Segments[segment], shape >= 0 && (shape >> segment & 1) != 0, isUnknown: shape < 0);
            }

            Set(digit.Point, cell.Point);
            Set(digit.Colon, cell.Colon);
        }

        return Board.Read(look);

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
}
