namespace Htm16xx.Sim.Boards.Learning;

/// <summary>Which line of a sheet is which segment.</summary>
/// <param name="Sheet">Says which pins are the lines.</param>
/// <param name="Lines">The lines of a to g.</param>
internal sealed record SegmentMap(Sheet Sheet, int[] Lines)
{
    /// <summary>Segments a to g on the part's first seven lines, as on the built-in boards and about half of real panels.</summary>
    public bool IsUsual => Lines.AsSpan().SequenceEqual(Sheet.Lines.AsSpan(0, Shapes.Segments));

    /// <summary>Null if the part has too few lines.</summary>
    public static SegmentMap? Usual(Sheet sheet) =>
        sheet.Lines.Length < Shapes.Segments ? null : new SegmentMap(sheet, sheet.Lines[..Shapes.Segments]);

    /// <summary>Whether the segment was never lit, and could as well be on another line that never was.</summary>
    public bool IsArbitrary(int segment) => IsDark(Lines[segment]) && Sheet.Lines.Count(IsDark) > 1;

    public int ShapeOf(int pattern)
    {
        int shape = 0;
        for (int segment = 0; segment < Shapes.Segments; segment++)
            shape |= (pattern >> Lines[segment] & 1) << segment;
        return shape;
    }

    private bool IsDark(int line) => (Sheet.LitLines >> line & 1) == 0;
}
