using System.Text;

namespace Htm16xx.Sim.Captures.Csv;

internal enum CsvLevel
{
    NotALevel,
    Low,
    High,
    Unknown,
}

/// <summary>The ways that cells spell logic levels.</summary>
internal static class CsvLevels
{
    /// <summary>A released line, <c>Z</c>, is high: the bus has a pull-up.</summary>
    public static CsvLevel Of(ReadOnlySpan<byte> cell) => cell switch
    {
        [(byte)'0' or (byte)'L' or (byte)'l'] => CsvLevel.Low,
        [(byte)'1' or (byte)'H' or (byte)'h' or (byte)'Z' or (byte)'z'] => CsvLevel.High,
        [(byte)'X' or (byte)'x' or (byte)'U' or (byte)'u'] => CsvLevel.Unknown,
        _ when Ascii.EqualsIgnoreCase(cell, "false"u8) || Ascii.EqualsIgnoreCase(cell, "low"u8) => CsvLevel.Low,
        _ when Ascii.EqualsIgnoreCase(cell, "true"u8) || Ascii.EqualsIgnoreCase(cell, "high"u8) => CsvLevel.High,
        _ when CsvNumber.TryParse(cell, CsvNumber.MarkIn(cell), out CsvNumber number) && number.UnitStart == cell.Length =>
            number.IsZero ? CsvLevel.Low : Math.Abs(number.Value - 1) < 1e-14 ? CsvLevel.High : CsvLevel.NotALevel,
        _ => CsvLevel.NotALevel,
    };
}
