namespace Htm16xx.Sim.Boards.Learning;

/// <summary>A caption, ready to test wirings with: one of some displays has to read as its text.</summary>
internal sealed class Clue
{
    private readonly int leadingBlanks;
    private readonly List<TextCell> cells;

    public Clue(Caption caption, int[] displays)
    {
        Caption = caption;
        Displays = displays;
        cells = TextCell.Split(caption.Text);
        leadingBlanks = cells.TakeWhile(cell => cell.IsBlank).Count();
        int end = cells.FindLastIndex(cell => !cell.IsBlank) + 1;
        Wanted = [.. cells.Take(end).Skip(leadingBlanks).Select(cell => Shapes.Of(cell.Glyph))];
    }

    public Caption Caption { get; }

    public int[] Displays { get; }

    /// <summary>The shapes that each character may have, from the first that is not blank to the last.</summary>
    public ShapeSet[] Wanted { get; }

    /// <summary>The text's cell for a digit, counted from the first character that is not blank.</summary>
    public TextCell CellAt(int position) =>
        position + leadingBlanks is int index && index >= 0 && index < cells.Count ? cells[index] : new TextCell(' ');

    /// <summary>Whether a display reads as the text on these digits, or, if more digits may follow, begins to.</summary>
    public bool Matches(Columns columns, ReadOnlySpan<int> order, int display, bool isWhole = true)
    {
        int next = 0;
        foreach (int common in order)
        {
            int shape = columns.ShapeAt(common, display);
            if (shape == 0 && (next == 0 || next == Wanted.Length))
                continue;
            if (next == Wanted.Length || !Wanted[next++].Contains(shape))
                return false;
        }

        return !isWhole || next == Wanted.Length;
    }

    public bool IsMet(Columns columns, ReadOnlySpan<int> order, bool isWhole = true)
    {
        foreach (int display in Displays)
        {
            if (Matches(columns, order, display, isWhole))
                return true;
        }

        return false;
    }
}
