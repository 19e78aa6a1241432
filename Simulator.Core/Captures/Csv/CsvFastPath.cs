using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>
/// Takes rows shaped like one that <see cref="CsvReader"/> has read. There is a shape for each length of row, since some writers
/// drop a time's trailing zeros.
/// </summary>
internal sealed class CsvFastPath(CsvClock clock, (int Column, int Bit)[] selected)
{
    // Learning costs about as much as reading a row, so where shapes keep failing it is tried less often.
    private const int MostMisses = 32;

    private readonly RowShape?[] byLength = new RowShape?[RowShape.LongestRow + 1];
    private int misses;

    /// <summary>Takes the shape of a row, with its line end, that has just been read.</summary>
    public void Learn(ReadOnlySpan<byte> row, CsvCells cells, CsvTime time, int lastCellLength)
    {
        if (row.Length <= RowShape.LongestRow && (++misses <= MostMisses || misses % MostMisses == 0))
            (byLength[row.Length] ??= new RowShape(clock, selected)).Learn(row, cells, time, lastCellLength);
    }

    /// <summary>Returns how many changes it wrote.</summary>
    public int Run(TextWindow text, PendingChange pending, Span<PinChange> block, ref int lastCellLength)
    {
        int count = 0;
        while (TextLine.TryFind(text, 0, out TextLine line) && line.Next < byLength.Length && byLength[line.Next] is { } shape)
        {
            long before = text.Position;
            count += shape.Run(text, pending, block[count..]);
            if (text.Position == before)
                break;
            (misses, lastCellLength) = (0, shape.LastCellLength);
        }

        return count;
    }
}
