using System.Text;
using Htm16xx.Sim.Captures.Analog;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>A selected channel, its place in the table, and its bit in a change.</summary>
internal readonly record struct CsvLine(Channel Channel, CsvSource Source, int Bit);

/// <summary>What a row holds on the selected lines.</summary>
/// <param name="Levels">Of those that are not analog.</param>
/// <param name="Clipped">The first analog line that is off the scale, as an index into the lines; or -1.</param>
/// <param name="Missing">Likewise the first that has no sample.</param>
/// <param name="Unreadable">Likewise the first whose cell makes no sense. The rest are then not read.</param>
internal readonly record struct CsvReading(LineLevels Levels, int Clipped, int Missing, int Unreadable);

/// <summary>Reads the levels and volts of the selected lines from a row's cells. Any thread may.</summary>
internal sealed class CsvValues(CsvLine[] lines, byte decimalMark)
{
    public CsvLine[] Lines => lines;

    public ulong AnalogBits { get; } = BitsOf(lines, isAnalog: true);

    public ulong LogicBits { get; } = BitsOf(lines, isAnalog: false);

    /// <param name="cells">The row.</param>
    /// <param name="volts">Receives each analog line's: infinite off the scale, and NaN where there is no sample.</param>
    /// <param name="row">Where among them.</param>
    public CsvReading Read(CsvCells cells, VoltRows volts, int row)
    {
        LineLevels levels = default;
        int clipped = -1;
        int missing = -1;
        for (int index = 0; index < lines.Length; index++)
        {
            ref readonly CsvLine line = ref lines[index];
            float read = 0;
            if (!TryRead(line, cells[line.Source.Column], ref levels, ref read))
                return new CsvReading(levels, clipped, missing, index);
            if (line.Source.Kind == ColumnKind.Analog)
                volts[line.Bit][row] = read;
            if (clipped < 0 && float.IsInfinity(read))
                clipped = index;
            if (missing < 0 && float.IsNaN(read))
                missing = index;
        }

        return new CsvReading(levels, clipped, missing, Unreadable: -1);
    }

    /// <summary>Reads one line's cell: an analog one's into the volts, and any other's into the levels.</summary>
    public bool TryRead(in CsvLine line, ReadOnlySpan<byte> cell, ref LineLevels levels, ref float volts)
    {
        if (line.Source.Kind == ColumnKind.Analog)
            return TryReadVolts(cell, line.Source.VoltsPerUnit, out volts);
        CsvLevel level = line.Source.Packed is { } packed ? packed.LevelOf(cell, line.Source.Bit) : CsvLevels.Of(cell);
        levels = levels.With(1UL << line.Bit, level is CsvLevel.Low or CsvLevel.High ? level == CsvLevel.High : null);
        return level != CsvLevel.NotALevel || line.Source.Kind == ColumnKind.Undriven;
    }

    private static ulong BitsOf(CsvLine[] lines, bool isAnalog) =>
        lines.Where(line => line.Source.Kind == ColumnKind.Analog == isAnalog).Aggregate(0UL, (bits, line) => bits | 1UL << line.Bit);

    private bool TryReadVolts(ReadOnlySpan<byte> cell, double voltsPerUnit, out float volts)
    {
        if (CsvNumber.TryParse(cell, decimalMark, out CsvNumber number)
            && (number.UnitStart == cell.Length ? voltsPerUnit : CsvNumber.VoltsPer(cell[number.UnitStart..])) is double perUnit)
        {
            volts = (float)(number.Value * perUnit);
            if (!VoltRuns.IsReal(volts))
                volts = float.NaN;
            return true;
        }

        // Oscilloscopes leave a cell empty where a channel has no sample.
        int sign = ClippedVolts.SignOf(cell);
        volts = sign == 0 ? float.NaN : sign * float.PositiveInfinity;
        return sign != 0 || cell.IsEmpty || Ascii.EqualsIgnoreCase(cell, "nan"u8);
    }
}
