namespace Htm16xx.Sim.Boards;

/// <summary>What one digit contributes to a panel's text.</summary>
internal readonly record struct TextCell(char Glyph, bool Point = false, bool Colon = false)
{
    public bool IsBlank => Glyph == ' ';

    /// <summary>A cell for each digit. A point or colon belongs to the character before it, and trailing blanks are dropped.</summary>
    public static List<TextCell> Split(string text)
    {
        List<TextCell> cells = [];
        foreach (char c in text.TrimEnd())
        {
            if (c == '.' && cells is [.., { Point: false, Colon: false }])
                cells[^1] = cells[^1] with { Point = true };
            else if (c == ':' && cells is [.., { Colon: false }])
                cells[^1] = cells[^1] with { Colon = true };
            else
                cells.Add(new TextCell(c is '.' or ':' || char.IsWhiteSpace(c) ? ' ' : c, c == '.', c == ':'));
        }

        return cells;
    }
}
