using System.Text;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>
/// Finds the table in a CSV's first lines, under whatever titles and settings precede it. The last of those lines show what a row of
/// data looks like; the first line like them starts the data; the lines just above give names and units.
/// </summary>
internal sealed class CsvTable
{
    private const int MostTitleLines = 64;

    private readonly TextWindow text;
    private readonly CsvCells cells;
    private Encoding? codePage;
    private int joinAtCount = -1;
    private bool hasPackedHeading;

    private CsvTable(TextWindow text, byte separator) => (this.text, Separator, cells) = (text, separator, new CsvCells(separator));

    public byte Separator { get; }

    /// <summary>The first rows of data, as offsets into the unread text.</summary>
    public List<TextLine> Rows { get; private set; } = [];

    public CsvHeading[] Headings { get; private set; } = [];

    /// <summary>All the text above the data.</summary>
    public string Preamble { get; private set; } = "";

    /// <summary>Whether a decimal comma has split the times in two, so that a separator need not end a cell.</summary>
    public bool JoinsCells => joinAtCount >= 0;

    public string? EncodingNote => codePage is null ? null : TextDecoding.GuessNote(codePage);

    /// <summary>Null if these lines hold no rows of samples.</summary>
    public static CsvTable? Find(TextWindow text, List<TextLine> lines)
    {
        (CsvTable Table, TextLine Line, int Values)? best = null;
        var candidates = Array.ConvertAll("\t;|,"u8.ToArray(), separator => new CsvTable(text, separator));
        foreach (CsvTable candidate in candidates)
            candidate.hasPackedHeading = lines.Take(MostTitleLines).Any(candidate.HeadsPackedColumn);
        foreach (TextLine line in lines.Where(line => candidates.All(table => table.Split(line).Filled > 0)).TakeLast(8))
        {
            // A comma may be a decimal mark, so it separates only where nothing else does.
            CsvTable table = Array.Find(candidates, candidate => candidate.Split(line).Filled > 1) ?? candidates[^1];
            int values = table.ValueColumns(line).Length;
            bool isRow = values > 1 || (values == 1 && table.cells.Filled == 1 && table.cells[0] is [(byte)'0' or (byte)'1']);
            if (isRow && !(best?.Values > values))
                best = (table, line, values);
        }

        return best is var (found, model, _) && found.TryLayOut(lines, model) ? found : null;
    }

    /// <summary>The cells of a row of data, valid until the next call.</summary>
    public CsvCells Split(TextLine line) => TrySplit(line.In(text), cells)
        ? cells
        : throw text.Error($"there are more columns than the limit of {TextLimits.CsvColumns}. Export fewer channels.", line.Start);

    /// <summary>As <see cref="Split"/>, for a thread with cells of its own. False if there are too many.</summary>
    public bool TrySplit(ReadOnlySpan<byte> row, CsvCells into)
    {
        into.Split(row);
        if (into.Count > TextLimits.CsvColumns)
            return false;
        if (into.Filled == joinAtCount)
            into.JoinFirstTwo();
        return true;
    }

    private bool IsValue(ReadOnlySpan<byte> cell) =>
        CsvLevels.Of(cell) != CsvLevel.NotALevel || CsvNumber.TryParseQuantity(cell, (byte)'.', out _)
        || CsvNumber.TryParseQuantity(cell, (byte)',', out _) || ClockTime.TryParse(cell, out _) || ClippedVolts.SignOf(cell) != 0
        || PackedColumn.TryReadPrefixed(cell, out _, out _) || (hasPackedHeading && PackedColumn.IsBare(cell));

    // Under such a heading, F7 is a value.
    private bool HeadsPackedColumn(TextLine line) =>
        line.In(text) is [not (>= (byte)'0' and <= (byte)'9'), ..] && line.End - line.Start < TextLimits.CsvColumns
        && Words(line) is { Length: > 1 } names && Array.Exists(names, name => PackedColumn.IsDeclaredBy(new CsvHeading(name, "")));

    private int[] ValueColumns(TextLine line) => [.. Enumerable.Range(0, Split(line).Count).Where(column => IsValue(cells[column]))];

    private bool TryLayOut(List<TextLine> lines, TextLine model)
    {
        lines = lines.FindAll(line => Split(line).Filled > 0);
        int[] valueColumns = ValueColumns(model);
        int first = lines.FindIndex(line => line == model || StartsData(line, valueColumns));

        // Damaged rows under the names are data, to be refused, and must not be passed over or taken for the names.
        int names = first - 1;
        while (names >= 0 && IsDamagedRow(lines[names], valueColumns))
            names--;
        if (names >= 0 && Split(lines[names]).Filled > valueColumns[^1])
            first = names + 1;

        Rows = lines[first..];
        if (Rows.Count == 1 && first == 0 && !text.AtEnd)
            return false;
        if (Rows.Count > 1 && !Rows[^1].IsEnded)
            Rows.RemoveAt(Rows.Count - 1);
        ReadOnlySpan<byte> above = text.Unread[..Rows[0].Start];
        codePage = TextDecoding.CodePageOf(above);
        Preamble = TextDecoding.Decode(above, codePage);
        ReadHeadings(lines[..first], valueColumns.Length, Split(model).Filled);
        return true;
    }

    // Channels may be named 0, 1 and 2, or X, H and L.
    private bool StartsData(TextLine line, int[] valueColumns)
    {
        int values = ValuesIn(line, valueColumns), empty = valueColumns.Count(column => column < cells.Count && cells[column].IsEmpty);
        return IsValue(cells[valueColumns[0]]) && values + empty == valueColumns.Length && values >= Math.Min(2, valueColumns.Length)
            && !CountsUp() && !valueColumns.All(column => cells[column] is [>= (byte)'A']);
    }

    private bool IsDamagedRow(TextLine line, int[] valueColumns) =>
        2 * ValuesIn(line, valueColumns) >= valueColumns.Length && !CountsUp()
        && !Words(line).Any(word => word is [>= 'A', _, ..] && (CsvHeading.IsTimeUnit(word) || new CsvHeading(word, "").HintsAtTime));

    private int ValuesIn(TextLine line, int[] columns)
    {
        Split(line);
        return columns.Count(column => IsValue(cells[column]));
    }

    private bool CountsUp() => cells.Filled > 2 && Enumerable.Range(0, cells.Filled).All(i => Ascii.Equals(cells[i], $"{i}"));

    private void ReadHeadings(List<TextLine> above, int values, int width)
    {
        string[] last = above.Count > 0 ? Words(above[^1]) : [], beforeLast = above.Count > 1 ? Words(above[^2]) : [];
        bool hasUnits = last.Length > 0
            && (last.All(CsvHeading.IsUnit) || (CsvHeading.IsTimeUnit(last[0]) && beforeLast.Length >= last.Length));
        string[] units = hasUnits ? last : [], names = hasUnits ? beforeLast : last;
        if (2 * names.Count(name => name.Length > 0) < values || (names.Length < 2 && width > 1))
            names = NamesInComments(width);
        if (names.Any(name => name.ToLowerInvariant() is "packet id" or "start_time" or "analyzer name"))
        {
            throw text.Error("this is a protocol analyzer's table, which has no edges in it. Export the raw data instead.",
                above.LastOrDefault().Start);
        }

        if (Separator == ',' && width == names.Length + 1 && new CsvHeading(names.FirstOrDefault(""), "").SaysTime
            && Rows.TrueForAll(row => Split(row).Filled < width || !cells[0].Contains((byte)'.')) && Split(Rows[^1])[1].Length > 1)
        {
            joinAtCount = width--;
        }

        // Where there are names, a longer row is an error rather than one more column.
        int count = names.Length > 0 && units.Length == 0 ? names.Length : Math.Max(width, names.Length);
        Headings = [.. Enumerable.Range(0, count)
            .Select(i => new CsvHeading(names.ElementAtOrDefault(i) ?? "", units.ElementAtOrDefault(i) ?? ""))];
    }

    // sigrok lists its channels in a comment, and NumPy puts a # before the header.
    private string[] NamesInComments(int width)
    {
        string[] lines = Preamble.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (Array.Find(lines, line => line.StartsWith("; Channels (", StringComparison.Ordinal))?.Split("): ", 2) is [_, string list]
            && list.TrimEnd(',').Split(", ") is var listed && width - listed.Length is 0 or 1)
        {
            return width == listed.Length ? listed : ["", .. listed];
        }

        string[] commented = lines is [.., ['#' or ';', .. string header]]
            ? header.Split((char)Separator, StringSplitOptions.TrimEntries)
            : [];
        return commented.Length == width && width > 1 ? commented : [];
    }

    private string[] Words(TextLine line)
    {
        cells.Split(line.In(text), asPlainText: false);
        return [.. Enumerable.Range(0, cells.Filled)
            .Select(i => TextDecoding.Decode(cells[i], codePage).Replace("\"\"", "\"", StringComparison.Ordinal)
                .Trim().Trim('\uFEFF', '\0'))];
    }
}
