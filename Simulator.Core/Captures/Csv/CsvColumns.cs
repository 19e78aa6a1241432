using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>Where a channel's level comes from: a column and, in a bus, a bit.</summary>
internal readonly record struct CsvSource(int Column, ColumnKind Kind, int Bit, double VoltsPerUnit, PackedColumn? Packed = null);

/// <summary>Decides which column is the time and which are channels.</summary>
internal sealed class CsvColumns
{
    private const int BusLines = 3;

    private readonly Dictionary<int, CsvSource> sources = [];

    public CsvColumns(TextWindow text, CsvTable table, List<string> notes)
    {
        var surveys = table.Headings.Select((heading, column) => new ColumnSurvey(column, heading)).ToList();
        foreach ((int index, TextLine row) in table.Rows.Index())
        {
            CsvCells cells = table.Split(row);
            surveys.ForEach(survey => survey.Add(cells[survey.Column], index));
        }

        SideColumns.RemoveSettings(table, surveys);
        Time = FindTime(surveys);
        if (Time is not null)
            SideColumns.RemoveRepeatsOf(Time, table, surveys);
        TimeCountsDown = Time is { KeepsFalling: true } && surveys.Exists(survey => survey.CountsRows);
        if (Time is { Heading.SaysTime: true } && surveys.Count(survey => survey.Heading.Name == Time.Heading.Name) > 1)
            throw text.Error("each channel has a time column of its own. Export one row for each change.", table.Rows[0].Start);
        DecimalMark = FindDecimalMark(text, table, surveys);

        // A second count of time, such as a spreadsheet's row numbers, is no channel.
        surveys.RemoveAll(survey => survey == Time || survey.CountsRows || (survey.KeepsRising && survey.Heading.HintsAtTime));
        bool isAlone = surveys.Count(survey => survey.Kind(false) != ColumnKind.Skipped) < BusLines;
        List<PackedColumn?> packed = surveys.ConvertAll(survey => PackedColumn.Of(survey, () => CellsOf(table, survey), isAlone));
        if (packed.Sum(column => column?.Width ?? 1) > TextLimits.CsvColumns)
            throw text.Error($"there are more channels than the limit of {TextLimits.CsvColumns}. Export fewer.", table.Rows[0].Start);
        AddChannels(surveys, packed, notes);
        if (Channels.Count == 0)
            throw text.Error("no column holds levels or volts. Export the raw logic channels.", table.Rows[0].Start);
        Needed = Math.Max(Time?.Column ?? 0, sources.Values.Max(source => source.Column)) + 1;
        Last = surveys.Find(survey => survey.Column == Needed - 1);
    }

    /// <summary>Null when each row is the next sample.</summary>
    public ColumnSurvey? Time { get; }

    /// <summary>The times fall while the rows' numbers rise, as on an OWON oscilloscope. The rows are then in their true order.</summary>
    public bool TimeCountsDown { get; }

    /// <summary>The last cell that a row must have; null if that is the time.</summary>
    public ColumnSurvey? Last { get; }

    public byte DecimalMark { get; }

    public List<Channel> Channels { get; } = [];

    public bool HasVolts => Channels.Exists(channel => channel.IsAnalog);

    /// <summary>How many cells a row must have.</summary>
    public int Needed { get; }

    public CsvSource SourceOf(Channel channel) => sources[channel.Index];

    /// <summary>How many of the first rows, but for the last of them, have the same levels as the row before.</summary>
    public int CountRepeatedRows(CsvTable table)
    {
        int[] columns = [.. sources.Values.Select(source => source.Column).Distinct()];
        int repeats = 0;
        List<byte> before = [];
        List<byte> levels = [];
        foreach (TextLine row in table.Rows.SkipLast(1))
        {
            CsvCells cells = table.Split(row);
            (before, levels) = (levels, before);
            levels.Clear();
            foreach (int column in columns)
                levels.AddRange(cells[column]);
            repeats += levels.SequenceEqual(before) ? 1 : 0;
        }

        return repeats;
    }

    private static List<byte[]> CellsOf(CsvTable table, ColumnSurvey survey) =>
        table.Rows.ConvertAll(row => table.Split(row)[survey.Column].ToArray());

    // By its name, then by holding times of day, then by rising. Row numbers are the last resort.
    private static ColumnSurvey? FindTime(List<ColumnSurvey> surveys) =>
        surveys.Find(s => s.Heading.SaysTime && s.HoldsNumbers)
        ?? surveys.Find(s => s.HoldsClockTimes)
        ?? surveys.Find(s => s.Heading.SaysTime || (s.Heading.HintsAtTime && (s.HoldsNumbers || s.HasFractions)))
        ?? surveys.Find(s => s.Heading.CountsSamples && s.KeepsRising)
        ?? surveys.Where(s => s.Kind(false) != ColumnKind.Skipped).Take(2).Where(s => s.KeepsRising && s.Heading.VoltsPer is null)
            .MinBy(s => s.CountsRows)
        ?? surveys.Take(1).FirstOrDefault(s => s.Heading.Unit.Length > 0 && (s.Heading.TimePower is not null || s.Heading.CountsSamples));

    private static string NameOf(ColumnSurvey survey, int index) =>
        survey.Heading.Name.Length > 0 ? survey.Heading.Name : $"Channel {index}";

    private byte FindDecimalMark(TextWindow text, CsvTable table, List<ColumnSurvey> surveys)
    {
        var numeric = surveys.FindAll(survey => survey.HoldsNumbers || survey == Time);
        if (numeric.OrderBy(survey => survey != Time).FirstOrDefault(survey => survey.ProvesPoint || survey.ProvesComma) is { } proof)
            return (byte)(proof.ProvesPoint && !(proof.ProvesComma && table.Separator == ';') ? '.' : ',');
        if (numeric.Find(survey => survey.HasDoubtfulComma || (survey.HasDoubtfulPoint && table.Separator == ';')) is not { } doubtful)
            return (byte)'.';
        TextLine row = table.Rows.Find(row => table.Split(row)[doubtful.Column].ContainsAny(".,"u8));
        throw text.Error($"{TextWindow.Quote(table.Split(row)[doubtful.Column])} could have a decimal mark or a thousands separator. "
            + "Save the file with no thousands separators, or with more than three decimals.", row.Start);
    }

    private void AddChannels(List<ColumnSurvey> surveys, List<PackedColumn?> packed, List<string> notes)
    {
        bool anyVolts = surveys.Where((_, index) => packed[index] is null).Any(survey => survey.Kind(false) == ColumnKind.Analog);
        List<string> left = [];
        int nextBusIndex = surveys.Count;
        foreach ((int index, ColumnSurvey survey) in surveys.Index())
        {
            var source = new CsvSource(survey.Column, survey.Kind(anyVolts), 0, survey.Heading.VoltsPer ?? 1, packed[index]);
            if (source.Packed is { Width: int width })
            {
                // The bits are numbered after the columns, so that every other channel keeps its column's number.
                for (int bit = 0; bit < width; bit++)
                    AddBit(nextBusIndex++, survey.Heading, NameOf(survey, index), source with { Kind = ColumnKind.Bus, Bit = bit });
            }
            else if (source.Kind is not (ColumnKind.Skipped or ColumnKind.Bus))
            {
                Add(index, NameOf(survey, index), source);
            }
            else if (survey.HasText || source.Kind == ColumnKind.Bus)
            {
                left.Add(NameOf(survey, index));
            }
        }

        Channels.Sort((a, b) => a.Index.CompareTo(b.Index));
        if (left.Count > 0)
            notes.Add($"Columns that hold text rather than levels were left out: {string.Join(", ", left.Take(8))}.");
    }

    private void AddBit(int index, CsvHeading heading, string column, CsvSource source)
    {
        string byColumn = $"{column}[{source.Bit}]";
        string name = heading.Lines?.NameOf(source.Bit) ?? (heading.Stem == heading.Name ? byColumn : $"{heading.Stem}[{source.Bit}]");
        Add(index, name, source, name == byColumn ? [] : [byColumn]);
    }

    private void Add(int index, string name, CsvSource source, params string[] aliases)
    {
        Channels.Add(new Channel(index, name, source.Kind == ColumnKind.Analog) { Aliases = aliases });
        sources[index] = source;
    }
}
