using System.Globalization;
using System.Text;

namespace Htm16xx.Sim.Captures.Logs.Decoders;

/// <summary>A row of a decoder's table. A cell that the table lacks is empty.</summary>
internal sealed record TableRow(string Analyzer, string Type, string Packet, string Mosi, string Miso, Stamp? Stamp);

/// <summary>Which column of an SPI decoder's table holds what, going by its heading.</summary>
internal sealed class TableColumns
{
    private readonly char separator;
    private readonly int width;
    private readonly int time;
    private readonly int analyzer;
    private readonly int type;
    private readonly int packet;
    private readonly int mosi;
    private readonly int miso;
    private readonly int result;
    private readonly int signal;
    private readonly int data;

    private TableColumns(string heading, char separator)
    {
        this.separator = separator;
        List<string> names = Split(heading.ToLowerInvariant());
        width = names.Count;
        time = names.FindIndex(name => name.StartsWith("time", StringComparison.Ordinal) || name is "start_time" or "start");
        analyzer = names.FindIndex(name => name is "name" or "analyzer name" or "bus name");
        type = names.IndexOf("type");
        packet = names.IndexOf("packet id");
        mosi = names.IndexOf("mosi");
        miso = names.IndexOf("miso");
        result = names.IndexOf("decoded protocol result");
        signal = names.IndexOf("signal name");
        data = names.IndexOf("data");
    }

    // A raw capture may have a channel named MOSI too, but it has none of the other headings.
    private bool IsSpiTable => (Math.Max(mosi, miso) >= 0 && Math.Max(packet, type) >= 0) || result >= 0 || Math.Min(signal, data) >= 0;

    /// <summary>Null unless the line is the heading of such a table.</summary>
    public static TableColumns? Of(string heading) => ",;\t".Where(heading.Contains)
        .Select(separator => new TableColumns(heading, separator)).FirstOrDefault(columns => columns.IsSpiTable);

    public TableRow Read(string line)
    {
        List<string> cells = Split(line);

        // An unquoted decimal comma splits the time in two.
        if (separator == ',' && time == 0 && cells.Count == width + 1 && cells[0].Concat(cells[1]).All(char.IsAsciiDigit))
            cells = [$"{cells[0]}.{cells[1]}", .. cells[2..]];
        string Cell(int column) => column >= 0 && column < cells.Count ? cells[column] : "";
        string Lane(int column, string name)
        {
            if (signal >= 0)
                return Cell(signal).Equals(name, StringComparison.OrdinalIgnoreCase) ? Cell(data) : "";
            return result >= 0 ? Named(string.Join(separator, cells.Skip(result)), name) : Cell(column);
        }

        return new TableRow(
            Cell(analyzer), Cell(type).ToLowerInvariant(), Cell(packet), Lane(mosi, "MOSI"), Lane(miso, "MISO"), StampOf(Cell(time)));
    }

    // From "MOSI: 0xC0;  MISO: 0xFF".
    private static string Named(string result, string name)
    {
        int start = result.IndexOf(name + ": ", StringComparison.Ordinal);
        return start < 0 ? "" : result[(start + name.Length + 2)..].Split("; ")[0].Trim();
    }

    private static Stamp? StampOf(string cell)
    {
        if (double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds))
            return double.IsFinite(seconds) ? new Stamp(seconds, StampUnit.Seconds) : null;
        return Csv.ClockTime.TryParse(Encoding.UTF8.GetBytes(cell), out Csv.ClockTime clock)
            ? new Stamp((clock.Seconds % TimeSpan.SecondsPerDay) + ((double)clock.Picoseconds / SimTime.PerSecond), StampUnit.TimeOfDay)
            : null;
    }

    // Logic 1 leaves a cell that is one quotation mark unquoted, so a mark opens a quotation only if another closes it.
    private List<string> Split(string line)
    {
        List<string> cells = [];
        for (int start = 0; start <= line.Length && cells.Count < Text.TextLimits.CsvColumns;)
        {
            ReadOnlySpan<char> rest = line.AsSpan(start);
            int close = rest is ['"', _, .. var inside] ? inside.IndexOf('"') : -1;
            int from = close >= 0 && (rest[1] != separator || close == 0) ? close + 2 : 0;
            int length = rest[from..].IndexOf(separator) is >= 0 and int next ? from + next : rest.Length;
            string cell = rest[..length].Trim().ToString();
            cells.Add(cell is ['"', .. string quoted, '"'] ? quoted.Replace("\"\"", "\"", StringComparison.Ordinal) : cell);
            start += length + 1;
        }

        return cells;
    }
}
