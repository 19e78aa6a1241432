using System.Text;
using Htm16xx.Sim.Captures.Csv;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>How much some lines look like a table of samples. <c>D0,D1</c> and <c>10,0,1</c> are hex too, but no bytes.</summary>
internal enum TableLook
{
    /// <summary>Rows of different widths, or cells that no instrument writes.</summary>
    None,

    /// <summary>Rows of whole numbers, all of one width, as a few lines of a decimal log can be too.</summary>
    Rows,

    /// <summary>Such rows with names above them, or with logic levels or fractions in them.</summary>
    Samples,
}

internal static class TableLooks
{
    private const int RowsLookedAt = 32;

    /// <param name="text">The text.</param>
    /// <param name="lines">Its first lines, less any remarks. The last of them are clear of titles and settings.</param>
    public static TableLook Of(TextWindow text, List<TextLine> lines)
    {
        return "\t;|,"u8.ToArray().Max(separator =>
        {
            var cells = new CsvCells(separator);
            List<Row> Rows(IEnumerable<TextLine> some) => [.. some.Select(line => Row.Of(cells, line.In(text)))];
            return Of(Rows(lines.Take(RowsLookedAt)), Rows(lines.TakeLast(RowsLookedAt)));
        });
    }

    private static TableLook Of(List<Row> first, List<Row> last)
    {
        List<Row> body = [.. last.SkipWhile(row => !row.IsValues)];
        int width = body.Where(row => row.IsValues).CountBy(row => row.Width).DefaultIfEmpty().MaxBy(same => same.Value).Key;
        List<Row> alike = body.FindAll(row => row.IsValues && row.Width == width);
        if (first.Zip(first.Skip(1)).Any(pair => pair.First.NamesTime && pair.Second is { Width: > 1, Values: > 0 }))
            return TableLook.Samples;
        if (alike.Count == 0 || 5 * alike.Count < 4 * body.Count)
        {
            bool isRagged = 2 * body.Count(row => row is { IsValues: true, Width: > 1, HasFraction: true }) > last.Count;
            return isRagged ? TableLook.Rows : TableLook.None;
        }

        // A byte on each line is one column too, and may be mostly zeros.
        if (width == 1)
        {
            bool isAllLevels = first.Concat(last).All(row => row.IsLevels || !row.IsValues) && 2 * alike.Count >= last.Count;
            return isAllLevels ? TableLook.Samples : TableLook.None;
        }

        bool hasNames = first.TakeWhile(row => !row.IsValues).Any(row => row.IsNames && row.Width >= width - 1);
        if (hasNames || 2 * alike.Count(row => row.HasFraction) > alike.Count)
            return TableLook.Samples;
        if (2 * alike.Count < last.Count)
            return TableLook.None;
        return 2 * alike.Count(row => row.IsLevels) > alike.Count && alike.Count + 1 >= body.Count ? TableLook.Samples : TableLook.Rows;
    }

    private readonly record struct Row(int Width, int Values, int Levels, bool HasFraction)
    {
        public bool NamesTime { get; private init; }

        public bool IsValues => Values == Width;

        public bool IsNames => Width > 1 && Values == 0;

        public bool IsLevels => IsValues && 2 * Levels >= Width;

        public static bool SaysTime(ReadOnlySpan<byte> cell) => new CsvHeading(Encoding.UTF8.GetString(cell), "").SaysTime;

        public static Row Of(CsvCells cells, ReadOnlySpan<byte> line)
        {
            cells.Split(line);
            var row = new Row(Math.Min(cells.Filled, TextLimits.CsvColumns), 0, 0, false);
            for (int index = 0; index < row.Width; index++)
            {
                ReadOnlySpan<byte> cell = cells[index];
                bool isLevel = CsvLevels.Of(cell) != CsvLevel.NotALevel;
                bool isFraction = ClockTime.TryParse(cell, out _)
                    || (cell.ContainsAny(".,s"u8) && CsvNumber.TryParseQuantity(cell, CsvNumber.MarkIn(cell), out _));
                bool isWhole = !cell.TrimStart((byte)'-').ContainsAnyExceptInRange((byte)'0', (byte)'9');
                bool isBus = row.Values > 0 && !cells[0].Contains((byte)'x') && PackedColumn.TryReadPrefixed(cell, out _, out _);
                row = row with
                {
                    Values = row.Values + (isLevel || isFraction || isWhole || isBus ? 1 : 0),
                    Levels = row.Levels + (isLevel ? 1 : 0),
                    HasFraction = row.HasFraction || isFraction,
                };
            }

            return row with { NamesTime = row.IsNames && (SaysTime(cells[0]) || SaysTime(cells[row.Width - 1])) };
        }
    }
}
