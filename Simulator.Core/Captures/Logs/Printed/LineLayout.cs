namespace Htm16xx.Sim.Captures.Logs.Printed;

/// <summary>Where the bytes are in lines of one kind, among their counters, times and lengths.</summary>
internal sealed class LineLayout
{
    private const int MostLeadingColumns = 2;

    private readonly LogLine model;
    private readonly Notation[] notations;

    // Fields, by their place in the line. The bytes are the payload, less its leading columns, and then the joined fields.
    private readonly int payload = -1;
    private readonly List<int> joined = [];
    private readonly int leading;
    private readonly int? answer;
    private readonly int? secondList;
    private readonly int? counter;
    private readonly int? clock;

    public LineLayout(List<LogLine> lines, Notation[] notations)
    {
        model = lines[0];
        this.notations = notations;
        var table = new FieldTable(lines, notations);
        IEnumerable<int> fields = Enumerable.Range(0, table.Width);
        if (table.Width > LogLimits.FieldsInLine)
        {
            payload = model.Fields.Skip(1).All(field => field.Label.Length == 0) ? 0 : -1;
            bool hasEchoes = HasBytes && table.IsEcho(1);
            joined.AddRange(fields.Skip(1).Where(index => !hasEchoes || !table.IsEcho(index)));
            return;
        }

        int[] candidates = [.. fields.Where(index => !table.IsAside(index))];
        if (candidates.Length == 0)
            return;
        payload = candidates.First(index => index == candidates[^1] || table.StartsBytes(index, candidates[^1]));
        foreach (int later in candidates.Where(index => index > payload))
        {
            if (LabelWords.NamesAnswer(table.Model(later).Label))
                answer = later;
            else if (table.Continues(later))
                joined.Add(later);
            else if (table.Fields(later).Any(MayHoldBytes))
                secondList ??= later;
        }

        while (leading < MostLeadingColumns && table.IsLeadingColumn(payload, leading, MostLeadingColumns))
            leading++;
        int?[] others = [.. fields.Where(index => index == payload ? leading > 0 : !joined.Contains(index))];
        counter = others.FirstOrDefault(index => table.Firsts(index!.Value).Counts);
        clock = others.FirstOrDefault(index => table.MayBeClock(index!.Value));
        SecondChip = fields.Take(payload).Where(index => LabelWords.NamesChip(table.Model(index).Label))
            .Select(index => table.Firsts(index).SecondOfFew).FirstOrDefault(word => word is not null);
    }

    public bool HasBytes => payload >= 0;

    /// <summary>Whether there is nothing but bytes and brackets.</summary>
    public bool IsBare => payload == 0 && leading == 0 && joined.Count == model.Fields.Count - 1 && Head.Length == 0 && !HasTail;

    /// <summary>Whether words follow the bytes.</summary>
    public bool HasTail => model.After(LastOfBytes).Length > 0;

    /// <summary>All the words before the bytes.</summary>
    public string Head =>
        field ??= string.Join(' ', model.Fields.Take(payload + 1).Select(each => each.Label).Where(label => label.Length > 0));

    /// <summary>Whether punctuation, such as a colon, sets the bytes off from the words before them.</summary>
    public bool IsSetOff => model.Fields[payload].Marks.Length > 0;

    /// <summary>The first number that tells one chip from another, as in <c>chip 2: C0 3F</c>.</summary>
    public LogWord? SecondChip { get; }

    private int LastOfBytes => joined.Count > 0 ? joined[^1] : payload;

    /// <summary>The line's bytes; empty if it has none.</summary>
    public List<LogWord> Words(LogLine line)
    {
        List<LogWord> words = line.Fields[payload].Words;
        if (leading > 0 || joined.Count > 0)
            words = [.. words.Skip(leading), .. joined.SelectMany(index => line.Fields[index].Words)];
        if (answer is not int field || words.Count != 1 || line.Fields[field].IsLone)
            return words;
        return new Column(words).Mostly(notations, CommandSense.IsKeyRead, 1) ? [.. words, .. line.Fields[field].Words] : words;
    }

    /// <summary>What came back while the bytes went out, where the line has a word for each.</summary>
    public List<LogWord>? Answers(LogLine line) =>
        answer is int field && line.Fields[field].Words.Count == Words(line).Count ? line.Fields[field].Words : null;

    /// <summary>A word that may or may not be a byte: a damaged one, the first of a second list, or the "be" of "8F be bright".</summary>
    public LogWord? Unclear(LogLine line)
    {
        if (line.Stumps is { } stumps && stumps.TryGetValue(LastOfBytes, out LogWord stump))
            return stump;
        if (line.Stumps?.Values.FirstOrDefault(word => word.Text == LineScanner.Ellipsis) is { Text: not null } gap)
            return gap;
        if (secondList is int field)
            return line.Fields[field].First;
        string after = line.After(LastOfBytes);
        if (after is "" or "ok")
            return null;
        LogWord last = line.Fields[LastOfBytes].Words[^1];
        bool mayBeWord = last.Text is "a" or "A" or "be" or "de" || (last.Text.Length > 2 && last.Text.All(char.IsAsciiLetterLower));
        return mayBeWord && line.Source.Text.Contains($"{last.Text} {after[0]}", StringComparison.OrdinalIgnoreCase) ? last : null;
    }

    /// <summary>The line's place in a count, such as the 3 of <c>byte 3:</c>.</summary>
    public double? Count(LogLine line) => NumberIn(line, counter);

    public Stamp? StampOf(LogLine line)
    {
        const double MicrosecondsPerSecond = 1e6;
        if (line.Stamp is not null || NumberIn(line, clock) is not double count)
            return line.Stamp;
        return LabelWords.NamesMicroseconds(line.Fields[clock!.Value].Label)
            ? new Stamp(count / MicrosecondsPerSecond, StampUnit.Seconds)
            : new Stamp(count, StampUnit.Unstated);
    }

    // A second list; the "TX: 8F" of a line that lost its line end; or the count in "00*16".
    private bool MayHoldBytes(Field later) => later.Label.Length == 0
        ? !later.IsLone || later.LooksLikeBytes || later.Marks is "*" or "\u00D7"
        : !later.IsLone || later.Label == model.Fields[payload].Label;

    private static double? NumberIn(LogLine line, int? field) =>
        field is int index && line.Fields[index].First is { IsAllDigits: true } word ? Column.ValueOf(word) : null;
}
