using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards;

/// <summary>A rectangle of LEDs, with its rows on one kind of pin and its columns on the other.</summary>
/// <param name="Rows">Pin names, from the top.</param>
/// <param name="Columns">Pin names, from the left.</param>
internal sealed record DotMatrix(IReadOnlyList<string> Rows, IReadOnlyList<string> Columns)
{
    /// <summary>Row by row.</summary>
    public IReadOnlyList<Led[]> Dots { get; } =
        [.. Rows.Select(row => Columns.Select(column => PinName.Pair($"{row}/{column}")!.Value).ToArray())];

    /// <summary>Every LED that a part can drive, with a row for each grid.</summary>
    public static DotMatrix Of(Part part) => new(
        [.. Enumerable.Range(1, part.GridPins).Select(grid => PinName.Of("GRID", grid))],
        [.. part.SegmentNumbers.Select(segment => PinName.Of("SEG", segment))]);
}
