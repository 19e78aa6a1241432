namespace Htm16xx.Sim.Captures.Logs.Printed;

/// <summary>A log that a program printed or someone typed: bytes behind labels, counters and times, among lines of chatter.</summary>
internal sealed class PrintedLog : LogSource
{
    private const string Remedy = "If it is, write the line as the others are written; if not, start it with #.";
    private const string OneChipRemedy = "Keep the lines of one chip in a log.";
    private const string ChipMark = "# chip ";
    private const int LongestBreak = 200;

    private readonly Dictionary<string, LineGroup> groups;
    private readonly Notation[] notations;
    private readonly LineRoles roles;
    private readonly bool hasSequels;
    private readonly bool isWrapped;
    private readonly bool countsWithHash;
    private readonly bool hasIndentedSequels;
    private readonly Queue<LogLine> scanned;
    private LogEntry? open;
    private double? lastCount;
    private string? passed;
    private int? chip;
    private bool isListOpen;

    private PrintedLog(string name, List<LogLine> lines, Dictionary<string, LineGroup> groups, LineRoles roles, Notation[] notations)
        : base(name)
    {
        this.groups = groups;
        this.roles = roles;
        this.notations = notations;
        scanned = new Queue<LogLine>(lines);
        hasSequels = groups.Values.Any(group => group.Role == LineRole.Sequel);
        hasIndentedSequels = groups.Values.Any(group => group.Role == LineRole.Sequel && group.Lines.TrueForAll(line => line.IsIndented));
        countsWithHash = lines.Exists(line => !line.IsBlank && StartsWithHash(line.Source));
        List<LineGroup> traffic = [.. groups.Values.Where(group => group.Role != LineRole.Chatter)];
        IsBare = traffic.TrueForAll(group => group.Layout.IsBare)
            && 2 * traffic.Sum(group => group.Lines.Count) > lines.Count(line => !line.IsBlank);
        ShowsCommands = traffic.Exists(group => group.ShowsCommands(notations));
        isWrapped = traffic.Exists(group => group.IsWrapped(roles.Likely[0]));
        if (isWrapped)
            Notes.Add($"Lines of {LineGroup.WrapWidth} bytes were taken to go on in the next line.");
    }

    public override string Format => "hex log";

    public override bool IsBare { get; }

    /// <summary>Whether there is reason to think that this is a log at all, and not other text with numbers in it.</summary>
    public bool ShowsCommands { get; }

    public override string FramingAdvice => "Print each transaction on a line of its own: end the line where STB rises.";

    private bool QuotesText { get; set; }

    /// <summary>Null if no line has numbers that could be bytes. The same lines must then be added, in order.</summary>
    public static PrintedLog? Survey(string name, List<SourceLine> first, LogOptions options)
    {
        bool quotesText = QuotedText.Fills(first);
        if (quotesText)
            first = first.ConvertAll(QuotedText.Unquote);

        // A line that starts "#3" is a comment, unless only such lines have commands.
        PrintedLog? log = Survey(name, first.ConvertAll(line => Scan(line, countsWithHash: false)), options);
        if (log is not ({ ShowsCommands: true } or { IsBare: true }) && first.Exists(StartsWithHash))
            log = Survey(name, first.ConvertAll(LineScanner.Scan), options);
        log?.QuotesText = quotesText;
        return log;
    }

    public override void Add(SourceLine source)
    {
        if (!scanned.TryDequeue(out LogLine? line))
            line = Scan(QuotesText ? QuotedText.Unquote(source) : source, countsWithHash);
        if (LineShapes.Loss(source, countsWithHash) is string loss)
            throw Refusal(source.Number, loss);
        LineGroup? group = line.Fields.Count == 0 ? null : GroupOf(line);
        if (group is null or { Role: LineRole.Chatter })
        {
            if (isListOpen && group is not null)
                throw Refusal(source.Number, $"cannot tell whether {line.Fields[0].First.Quoted} goes on with the list above. {Remedy}");
            passed = passed?.Length > LongestBreak ? passed : $"{passed}{source.Text.Trim()}\n";
            if (!line.IsBlank)
                Skipped.Add(source, group is null ? null : line.Kind);
            return;
        }

        List<LogWord> words = group.Layout.Words(line);
        RequireCertainty(line, group, words);
        bool endsOrExtendsList = isListOpen;
        isListOpen = LineShapes.LeavesListOpen(source, isListOpen);
        if (open is not null && (endsOrExtendsList || group.Role == LineRole.Sequel || IsFull(open.Words)))
        {
            open.Words.AddRange(words);
            return;
        }

        End();
        double? count = group.Layout.Count(line);
        open = new LogEntry([.. words], group.Layout.StampOf(line))
        {
            Break = count <= lastCount ? "" : passed,
            Answers = group.Layout.Answers(line),
        };
        lastCount = count;
        passed = null;
        bool mayGoOn = IsFull(words) || (hasSequels && roles.AwaitsBytes(words)) || (hasIndentedSequels && LineRoles.MayWrap(words));
        if (!mayGoOn && !isListOpen)
            End();
    }

    public override void End()
    {
        if (open is not null)
            Entries.Enqueue(open);
        open = null;
    }

    private static bool StartsWithHash(SourceLine line) => line.Text.AsSpan().TrimStart() is ['#', ..];

    private static LogLine Scan(SourceLine line, bool countsWithHash) =>
        !countsWithHash && StartsWithHash(line) ? new LogLine(line, [], "", null) : BootBanner.AsProse(LineScanner.Scan(line));

    private static PrintedLog? Survey(string name, List<LogLine> lines, LogOptions options)
    {
        Notation[] notations = [.. Notation.Allowed(options)];
        List<LogLine> numbered = lines.FindAll(line => line.Fields.Count > 0);
        var groups = numbered.GroupBy(line => line.Kind).ToDictionary(kind => kind.Key, kind => new LineGroup([.. kind], notations));
        LineRoles? roles = LineRoles.Assign([.. groups.Values], numbered.ConvertAll(line => (line, groups[line.Kind])), notations);
        return roles is null ? null : new PrintedLog(name, lines, groups, roles, notations);
    }

    private bool IsFull(List<LogWord> words) => isWrapped && words.Count == LineGroup.WrapWidth;

    private LineGroup GroupOf(LogLine line)
    {
        if (groups.TryGetValue(line.Kind, out LineGroup? group))
            return group;
        group = new LineGroup([line], notations);
        group.Role = roles.Judge(group);
        if (groups.Count < LogLimits.LineKinds)
            groups.Add(line.Kind, group);
        return group;
    }

    // "decode" ends each line with "# chip 2" when there are several.
    private void RequireOneChip(SourceLine line)
    {
        int mark = line.Text.IndexOf(ChipMark, StringComparison.Ordinal);
        if (mark < 0 || !int.TryParse(line.Text.AsSpan(mark + ChipMark.Length), out int own) || own == (chip ??= own))
            return;
        throw Refusal(line.Number, $"'{ChipMark}{own}' names a second chip. {OneChipRemedy}");
    }

    private void RequireCertainty(LogLine line, LineGroup group, List<LogWord> words)
    {
        long number = line.Source.Number;
        if (words.Count == 0)
            throw Refusal(number, $"cannot tell whether {line.Fields[0].First.Quoted} is a byte: other lines have more after it. {Remedy}");
        if (group.Layout.Unclear(line) is LogWord word)
        {
            throw Refusal(number, $"cannot tell whether {word.Quoted} is part of the transaction. "
                + "Correct it if it is a byte, or else put # before it.");
        }

        RequireOneChip(line.Source);
        if (line == group.Lines[0] && group.Layout.SecondChip is LogWord second)
            throw Refusal(second.Line, $"{second.Quoted} seems to name a second chip. {OneChipRemedy}");
        if (group.Role == LineRole.Doubtful)
        {
            throw Refusal(number, $"cannot tell whether {words[0].Quoted} in {new LogWord(line.Source.Text.Trim(), number).Quoted} "
                + $"is this chip's traffic. {Remedy}");
        }
    }
}
