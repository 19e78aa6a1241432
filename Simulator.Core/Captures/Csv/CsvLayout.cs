namespace Htm16xx.Sim.Captures.Csv;

/// <summary>What a CSV's reader and its quick parsers all go by, once channels are selected.</summary>
internal sealed class CsvLayout(CsvTable table, CsvColumns columns, CsvClock clock, CsvLine[] lines)
{
    private readonly int coarsePlace = clock.CoarsePlace;

    public CsvTable Table => table;

    public CsvClock Clock => clock;

    /// <inheritdoc cref="CsvColumns.Needed"/>
    public int Needed { get; } = columns.Needed;

    public CsvValues Values { get; } = new(lines, columns.DecimalMark);

    /// <summary>The reader sets this and the next two. A parser on another thread that has not yet seen that only stops sooner.</summary>
    public bool HasNotedClipping { get; set; }

    public bool HasNotedMissing { get; set; }

    public bool HasNotedCoarseTimes { get; set; }

    public bool HasRightCells(CsvCells cells) =>
        cells.Count >= Needed && cells.Filled > 0 && cells.Filled <= table.Headings.Length;

    /// <summary>Whether this is the first row with a sample off the scale, or the first with one missing.</summary>
    public bool NeedsNote(CsvReading reading) => (reading.Clipped >= 0 && !HasNotedClipping) || (reading.Missing >= 0 && !HasNotedMissing);

    /// <summary>The same, of one sample.</summary>
    public bool NeedsNote(float volts) => (float.IsInfinity(volts) && !HasNotedClipping) || (float.IsNaN(volts) && !HasNotedMissing);

    /// <summary>Without its sign.</summary>
    public int LastCellLength(CsvCells cells)
    {
        ReadOnlySpan<byte> cell = cells[Needed - 1];
        return cell is [(byte)'+' or (byte)'-', ..] ? cell.Length - 1 : cell.Length;
    }

    /// <summary>Reads a time that needs no refusal and no note.</summary>
    public bool TryOrdinaryTime(ReadOnlySpan<byte> cell, out CsvTime time) =>
        clock.TryParse(cell, out time) && clock.IsWithinLimit(time.Ticks) && !NeedsCoarseNote(time);

    /// <summary>Whether this is the first time that keeps so few digits that, this far from zero, it hides single samples.</summary>
    public bool NeedsCoarseNote(CsvTime time) => time.LastPlace >= coarsePlace && time.Significant > 0 && !HasNotedCoarseTimes;
}
