namespace Htm16xx.Sim.Captures.Logs.Printed;

/// <summary>Where the bytes are in lines of one kind, among their counters, times and lengths. It is worked out from all such lines.</summary>
internal sealed class LineLayout
{
    private const int MostLeadingColumns = 2;
    private const double NearlyAll = 0.8;

    private readonly List<LogLine> lines;
    private readonly Notation[] notations;
    private readonly List<int> joined = [];
    private readonly int payload = -1;
    private readonly int leading;
    private readonly int? answer;
    private readonly int? rival;
    private readonly int? counter;
    private readonly int? clock;

    public LineLayout(List<LogLine> lines, Notation[] notations)
    {
        this.lines = lines;
        this.notations = notations;
        int fields = lines[0].Fields.Count;
        if (fields > LogLimits.FieldsInLine)
        {
            payload = lines[0].Fields.Skip(1).All(field => field.Label.Length == 0) ? 0 : -1;
            joined.AddRange(Enumerable.Range(1, fields - 1));
            return;
        }

        int[] candidates = [.. Enumerable.Range(0, fields).Where(index => !IsAside(index))];
        if (candidates.Length == 0)
            return;
        payload = candidates.First(index => index == candidates[^1] || Carries(index, candidates[^1]));
        foreach (int later in candidates.Where(index => index > payload))
        {
            if (LabelWords.NamesAnswer(Model(later).Label))
                answer = later;
            else if (Continues(later))
                joined.Add(later);
            else if (Fields(later).Any(field => !field.IsLone || (field.LooksLikeBytes && field.Label.Length == 0)))
                rival ??= later;
        }

        while (leading < MostLeadingColumns && LeadsWithCount())
            leading++;
        IEnumerable<int> others = Enumerable.Range(0, fields).Where(index => index == payload ? leading > 0 : !joined.Contains(index));
        counter = others.Cast<int?>().FirstOrDefault(index => Firsts(index!.Value).Counts);
        clock = others.Cast<int?>().FirstOrDefault(index => MayBeClock(index!.Value));
    }

    public bool HasBytes => payload >= 0;

    /// <summary>Whether there is nothing but bytes and brackets.</summary>
    public bool IsBare => payload == 0 && leading == 0 && joined.Count == lines[0].Fields.Count - 1 && Head.Length == 0 && !HasTail;

    /// <summary>Whether words follow the bytes.</summary>
    public bool HasTail => lines[0].After(joined.LastOrDefault(payload)).Length > 0;

    /// <summary>All the words before the bytes.</summary>
    public string Head => string.Join(' ', lines[0].Fields.Take(payload + 1).Select(each => each.Label).Where(label => label.Length > 0));

    /// <summary>Whether punctuation, such as a colon, sets the bytes off from the words before them.</summary>
    public bool IsSetOff => Model(payload).Marks.Length > 0;

    /// <summary>The first number that tells one chip from another, as in <c>chip 2: C0 3F</c>.</summary>
    public LogWord? SecondChip => Enumerable.Range(0, payload).Where(index => LabelWords.NamesChip(Model(index).Label) && !Firsts(index).Counts | lines.Count < 8)
        .SelectMany(index => Fields(index).Where(each => each.First.Text != Model(index).First.Text))
        .Select(each => (LogWord?)each.First).FirstOrDefault();

    /// <summary>The line's bytes; empty if it has none.</summary>
    public List<LogWord> Words(LogLine line)
    {
        List<LogWord> words = line.Fields[payload].Words;
        if (leading > 0 || joined.Count > 0)
            words = [.. words.Skip(leading), .. joined.SelectMany(index => line.Fields[index].Words)];
        bool isAnswered = answer is int field && words.Count == 1 && !line.Fields[field].IsLone
            && new Column(words).Mostly(notations, CommandSense.IsKeyRead, 1);
        return isAnswered ? [.. words, .. line.Fields[answer!.Value].Words] : words;
    }

    /// <summary>What came back while the bytes went out, where the line has a word for each.</summary>
    public List<LogWord>? Answers(LogLine line) =>
        answer is int field && line.Fields[field].Words.Count == Words(line).Count ? line.Fields[field].Words : null;

    /// <summary>A word that is left out though it may be a byte: a damaged one, or the first of a second list.</summary>
    public LogWord? LeftOut(LogLine line)
    {
        if (line.Stumps is { } stumps && stumps.TryGetValue(joined.LastOrDefault(payload), out LogWord stump))
            return stump;
        if (rival is int field)
            return line.Fields[field].First;

        // In "8F be bright", is "be" a byte?
        LogWord last = line.Fields[joined.LastOrDefault(payload)].Words[^1];
        bool mayBeWord = last.Text is "a" or "A" or "be" or "de" || (last.Text.Length > 2 && last.Text.All(char.IsAsciiLetterLower));
        string after = line.After(joined.LastOrDefault(payload));
        return mayBeWord && after is not ("" or "ok") && line.Source.Text.Contains($"{last.Text} {after[0]}", StringComparison.OrdinalIgnoreCase) ? last : null;
    }

    /// <summary>The line's place in a count, such as the 3 of <c>byte 3:</c>.</summary>
    public double? Count(LogLine line) => counter is int field && line.Fields[field].First is { IsAllDigits: true } word ? Column.ValueOf(word) : null;

    public Stamp? StampOf(LogLine line)
    {
        if (line.Stamp is not null || clock is not int field || line.Fields[field] is not { First.IsAllDigits: true } count)
            return line.Stamp;
        double value = Column.ValueOf(count.First);
        return LabelWords.NamesMicroseconds(count.Label) ? new Stamp(value / 1e6, StampUnit.Seconds) : new Stamp(value, StampUnit.Unstated);
    }

    private Field Model(int index) => lines[0].Fields[index];

    private IEnumerable<Field> Fields(int index) => lines.Select(line => line.Fields[index]);

    private Column Firsts(int index) => new(Fields(index).Select(field => field.First));

    private CommandSense BestSense(IEnumerable<List<LogWord>> transactions) =>
        notations.Select(notation => CommandSense.Of(transactions.Select(notation.Read))).MaxBy(sense => (sense.Evidence, sense.Quality))!;

    // A time, a length, or the same byte again in another radix.
    private bool IsAside(int index)
    {
        if (lines[0].Fields.Count == 1 && Model(0).Label.Length + lines[0].Tail.Length == 0)
            return false;
        if (!Fields(index).All(field => field.IsLone))
            return false;
        Column column = Firsts(index);
        bool isLabelled = LabelWords.NamesTime(Model(index).Label) || LabelWords.NamesLength(Model(index).Label)
            || lines[0].After(index).Split(' ')[0] is "byte" or "bytes";
        if (isLabelled && Fields(index).All(field => field.IsAllDigits))
            return true;
        return index > 0 && (column.OutgrowsBytes || (Model(index).Marks is [.., '('] && column.Gives(Fields(index - 1).Select(field => field.Words.Count)))
            || (Fields(index - 1).All(field => field.IsLone) && IsEcho(index)));
    }

    // A count that starts 0, 1, 2 could echo bytes that do, so a few lines prove nothing unless the numbers are large.
    private bool IsEcho(int index) => Firsts(index).Echoes(Firsts(index - 1)) && !(lines.Count > 2 && Firsts(index - 1).Counts);

    // Whether the bytes start in a field that is not the last. Where both could be right, the last wins: labels come first.
    private bool Carries(int index, int last)
    {
        Column column = Firsts(index);
        bool lastIsList = Fields(last).Any(field => !field.IsLone);
        if (BestSense(Fields(last).Select(field => field.Words)) is { IsConvincing: true } sense && !LabelWords.NamesAnswer(Model(last).Label)
            && (sense.Kinds.Count > 1 || Fields(index).All(field => field.IsAllDigits) && !column.Mostly(AsWritten(), CommandSense.TakesBytes, 1)
                || Model(index).IsBracketed && Model(last).Label.Length > 0))
        {
            return false;
        }

        if (LabelWords.NamesAnswer(Model(last).Label) && LabelWords.NamesBus(Model(index).Label) && Model(index).Label.Length > 0 && index + 1 == last)
            return true;
        if (!Fields(index).All(field => field.IsAllDigits))
        {
            bool isAddress = Fields(index).All(field => field.IsLone && notations.All(notation => notation.Read(field.Words) is not [_]));
            bool outranksLast = Model(index).First.StatesRadix && !Model(last).First.StatesRadix && !lastIsList;
            return !isAddress && (outranksLast || column.Mostly(notations, CommandSense.IsTelling, 0.5));
        }

        // Digits alone are a counter or a time, unless they are commands and what follows is data or a remark.
        if (column.OutgrowsBytes || (lines.Count > 3 && column.Counts) || (Model(last).First.StatesRadix && Model(index).Label.Length == 0))
            return false;
        if (Continues(index + 1))
            return column.Mostly(AsWritten(), CommandSense.TakesBytes, NearlyAll) && !(Model(index).IsBracketed && Model(index + 1).Label.Length > 0);
        return !Model(index).IsBracketed && !lastIsList && !LabelWords.NamesBus(Model(last).Label) && Model(last).Marks.Length == 0
            && column.Mostly(AsWritten(), CommandSense.IsCommand, NearlyAll) && !Firsts(last).Mostly(notations, CommandSense.IsTelling, 0.5);
    }

    private IEnumerable<Notation> AsWritten() => notations.Where(notation => notation.IsReversed == notations[0].IsReversed && !notation.IsWide);

    // "cmd=C0 data=3F", "C0: 3F 06" or "[C0][3F]".
    private bool Continues(int index)
    {
        Field field = Model(index);
        if (field.Label.Length > 0)
            return LabelWords.NamesData(field.Label);
        return !field.Marks.AsSpan().ContainsAnyExcept("[]{}") || Fields(index - 1).All(before => before.IsLone);
    }

    // "1000 C0 3F": a counter, a time, a length or a name such as U1, with only a space after it.
    private bool LeadsWithCount()
    {
        if (Fields(payload).Any(field => field.Words.Count < leading + 2))
            return false;
        var column = new Column(Fields(payload).Select(field => field.Words[leading]));
        if (column.IsConstant && !LogWord.IsNumber(Model(payload).Words[leading].Text) && lines.Count > 1)
            return true;
        if (Fields(payload).All(field => field.Words[leading].IsAllDigits && field.Words.Skip(leading + 1).All(word => word.StatesRadix))
            && (column.OutgrowsBytes || new Column(Fields(payload).Select(field => field.Words[leading + 1])).Mostly(notations, CommandSense.IsCommand, lines.Count > 1 ? 0.3 : 1)))
        {
            return true;
        }

        bool isLength = lines.Count > 1 && column.Gives(Fields(payload).Select(field => field.Words.Count - leading - 1));
        if (!isLength && !(column.Rises && (column.OutgrowsBytes || !column.IsConstant)))
            return false;
        if (!isLength && column.Mostly(notations.Where(each => each.IsWide), CommandSense.IsTelling, NearlyAll) && !column.Counts | lines.Count < 4)
            return false;
        if (BestSense(Fields(payload).Select(field => field.Words[leading..])) is { IsConvincing: true } && !column.OutgrowsBytes)
            return false;
        return column.OutgrowsBytes || Enumerable.Range(leading + 1, MostLeadingColumns - leading).Any(next =>
            Fields(payload).All(field => field.Words.Count > next)
            && BestSense(Fields(payload).Select(field => field.Words[next..])).Evidence > 0);
    }

    // A number after a word is more likely a count or a line of source code, unless the word says that it is a time.
    private bool MayBeClock(int index)
    {
        Field field = Model(index);
        bool isPlaced = index <= payload && (field.Label.Length == 0 ? index == 0 : field.Label.Length == 1 && field.Marks == "(");
        Column column = Firsts(index);
        return column.Rises && (LabelWords.NamesTime(field.Label)
            || (isPlaced && !(column.Counts && Column.ValueOf(field.First) <= 1) && (column.OutgrowsBytes || field.IsBracketed)));
    }
}
