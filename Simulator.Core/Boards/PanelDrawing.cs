using System.Text;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards;

/// <summary>A board's digits and dot matrices as lines of text.</summary>
internal static class PanelDrawing
{
    // Where each of the sixteen strokes goes in a cell of five lines, and what it is drawn with.
    private static readonly (int Line, int Column, string Mark)[] StrokePlaces =
    [
        (0, 1, "--"), (0, 4, "--"), (1, 6, "|"), (3, 6, "|"), (4, 1, "--"), (4, 4, "--"), (3, 0, "|"), (1, 0, "|"),
        (2, 1, "--"), (2, 4, "--"), (1, 2, "\\"), (1, 3, "|"), (1, 4, "/"), (3, 2, "/"), (3, 3, "|"), (3, 4, "\\"),
    ];

    /// <summary>Lines of equal length: the digits, and under them the matrices side by side.</summary>
    public static string[] Draw(Board board, Appearance look)
    {
        bool isSmall = board.Digits.All(digit => digit.Kind == DigitKind.Seven);
        if (board.Matrices.Count == 0 && board.Digits.Count == 0)
            return ["", "", ""];
        string[] digits = SideBySide([.. board.Digits.Select(digit => isSmall ? Small(digit, look) : Large(digit, look))], "");
        string[] matrices = SideBySide(
            [.. board.Matrices.Select(matrix => board.Origin == BoardOrigin.Unknown ? Labelled(matrix, look) : Dots(matrix, look))], "   ");
        string[] gap = digits.Length > 0 && matrices.Length > 0 ? [""] : [];
        string[] lines = [.. digits, .. gap, .. matrices];
        int width = lines.Max(line => line.Length);
        return [.. lines.Select(line => line.PadRight(width))];
    }

    private static string[] SideBySide(string[][] blocks, string gap) =>
    [
        .. Enumerable.Range(0, blocks.Select(block => block.Length).DefaultIfEmpty().Max())
            .Select(line => string.Join(gap, blocks.Select(block => block.ElementAtOrDefault(line) ?? new string(' ', block[0].Length)))),
    ];

    private static string[] Small(Digit digit, Appearance look)
    {
        char Mark(int segment, char lit) => look.IsLit(digit.Segments[segment]) ? lit : ' ';
        char middle = digit.GlyphIn(look) == Glyphs.Unknown ? Glyphs.Unknown : Mark(6, '_');
        string dot = ColonDot(digit, look);
        return
        [
            $" {Mark(0, '_')}  {new string(' ', dot.Length)}",
            $"{Mark(5, '|')}{middle}{Mark(1, '|')} {dot}",
            $"{Mark(4, '|')}{Mark(3, '_')}{Mark(2, '|')}{(look.IsLit(digit.Point) ? '.' : ' ')}{dot}",
        ];
    }

    private static string[] Large(Digit digit, Appearance look)
    {
        const int Lines = 5;
        const int Width = 9;
        const int Centre = 3;
        StringBuilder[] cell = [.. Enumerable.Range(0, Lines).Select(_ => new StringBuilder().Append(' ', Width))];
        int strokes = digit.Kind.StrokesIn(digit.ShapeIn(look.Lit));
        foreach ((int stroke, (int line, int column, string mark)) in StrokePlaces.Index())
        {
            if ((strokes >> stroke & 1) != 0)
                cell[line].Remove(column, mark.Length).Insert(column, mark);
        }

        // Both halves make one bar.
        foreach (StringBuilder line in cell)
            line.Replace("-- --", "-----");
        if (digit.GlyphIn(look) == Glyphs.Unknown)
            cell[Lines / 2][Centre] = Glyphs.Unknown;
        if (look.IsLit(digit.Point))
            cell[^1][Width - 2] = '.';
        string dot = ColonDot(digit, look);
        return [.. cell.Select((line, index) => line + (index % 2 == 1 ? dot : new string(' ', dot.Length)))];
    }

    private static string ColonDot(Digit digit, Appearance look)
    {
        if (digit.Colon is null)
            return "";
        return look.IsLit(digit.Colon) ? "o " : "  ";
    }

    private static char Dot(Led led, Appearance look)
    {
        if (look.IsUnknown(led))
            return Glyphs.Unknown;
        return look.IsLit(led) ? '#' : '.';
    }

    private static string[] Dots(DotMatrix matrix, Appearance look) =>
        [.. matrix.Dots.Select(row => string.Join(' ', row.Select(led => Dot(led, look))))];

    private static string[] Labelled(DotMatrix matrix, Appearance look)
    {
        const int LabelWidth = 6;
        const int DotWidth = 3;
        return
        [
            "SEG".PadLeft(LabelWidth) + string.Concat(matrix.Dots[0].Select(led => PinName.Of("", led.Segment).PadLeft(DotWidth))),
            .. matrix.Dots.Select((row, index) =>
                matrix.Rows[index].PadRight(LabelWidth) + string.Concat(row.Select(led => $"{Dot(led, look)}".PadLeft(DotWidth)))),
        ];
    }
}
