namespace Htm16xx.Sim.Captures.Csv;

/// <summary>A shape for each length of row or cell, since some writers drop a time's trailing zeros.</summary>
internal sealed class ShapeShelf(CsvClock clock)
{
    private const int MostMisses = 32;

    private readonly RowShape?[] byLength = new RowShape?[RowShape.LongestRow + 1];

    /// <summary>How many rows in a run have fitted no shape. Whoever finds one that fits sets it to 0.</summary>
    public int Misses { get; set; }

    public bool KeepsMissing => Misses > MostMisses;

    public RowShape? OfLength(int length) => (uint)length < (uint)byLength.Length ? byLength[length] : null;

    /// <summary>
    /// Counts a miss, and gives the shape to learn it into. Learning costs more than reading, so it is not always worth it.
    /// </summary>
    public RowShape? AfterMiss(int length)
    {
        Misses++;
        bool isWorthIt = length < byLength.Length && (!KeepsMissing || Misses % MostMisses == 0);
        return isWorthIt ? byLength[length] ??= new RowShape(clock) : null;
    }
}
