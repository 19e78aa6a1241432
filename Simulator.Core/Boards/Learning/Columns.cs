namespace Htm16xx.Sim.Boards.Learning;

/// <summary>What each common would show as a digit, display by display, under one segment map.</summary>
internal sealed class Columns(SegmentMap map)
{
    private readonly byte[]?[] shapes = new byte[Sheet.MaxPins][];

    public SegmentMap Map { get; } = map;

    public Sheet Sheet => Map.Sheet;

    public Evidence Evidence => Sheet.Evidence;

    public int ShapeAt(int common, int display) => ShapesOf(common)[display];

    /// <summary>As <see cref="Shapes.ValueOf"/>.</summary>
    public int ValueAt(int common, int display) => Shapes.ValueOf(ShapeAt(common, display));

    public byte[] ShapesOf(int common) => shapes[common] ??= Read(common);

    /// <summary>The different shapes of a common.</summary>
    public IEnumerable<int> Repertoire(int common) => Sheet.PatternsOf(common).Select(pattern => Map.ShapeOf(pattern)).Distinct();

    public double OddsOfDigit(int common) =>
        DigitOdds.OfLines(Map.ShapeOf(Sheet.LitLinesOf(common))) + Repertoire(common).Sum(DigitOdds.OfShape);

    /// <summary>The share of the displays in which a common could be part of a number.</summary>
    public double NumericShare(int common) =>
        ShapesOf(common).Count(shape => Shapes.ValueOf(shape) != Shapes.Other) / (double)Evidence.Displays.Count;

    private byte[] Read(int common)
    {
        byte[] column = new byte[Evidence.Displays.Count];
        for (int display = 0; display < column.Length; display++)
            column[display] = (byte)Map.ShapeOf(Sheet.PatternAt(common, display));
        return column;
    }
}
