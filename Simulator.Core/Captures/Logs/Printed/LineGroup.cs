namespace Htm16xx.Sim.Captures.Logs.Printed;

internal enum LineRole
{
    Chatter,

    /// <summary>Each line opens a transaction.</summary>
    Traffic,

    /// <summary>Each line holds the bytes that go after the command of the line before.</summary>
    Sequel,

    /// <summary>It may be traffic or not, so the log is refused.</summary>
    Doubtful,
}

/// <summary>The lines of one <see cref="LogLine.Kind"/>.</summary>
internal sealed class LineGroup
{
    public const int WrapWidth = 16;

    // Enough to show what lines of a kind are. The radix and the bit order are then chosen from all of them.
    private const int LinesJudged = 1024;

    public LineGroup(List<LogLine> lines, Notation[] notations)
    {
        Lines = lines;
        Layout = new LineLayout(lines, notations);
        Transactions = Layout.HasBytes ? lines.ConvertAll(Layout.Words) : [];
        if (Words.Any(word => word.Digits is ['0', _, ..]))
            DropsZeros = false;
        else if (Words.Any(word => word.Digits is [_]))
            DropsZeros = true;
    }

    public List<LogLine> Lines { get; }

    public LineLayout Layout { get; }

    /// <summary>The words that may be bytes, for each line.</summary>
    public List<List<LogWord>> Transactions { get; }

    public LineRole Role { get; set; }

    public IEnumerable<LogWord> Words => Transactions.SelectMany(words => words);

    public bool LooksLikeBytes => Words.Any(word => !word.IsOrdinaryNumber);

    public bool HasLists => Transactions.Exists(words => words.Count > 1);

    public bool HasLongWords => Words.Any(word => word.Text.Length > "255".Length);

    public bool NamesBus => LabelWords.NamesBus(Layout.Head);

    /// <summary>Whether a number under 16 is printed with one digit; null if the lines do not show.</summary>
    public bool? DropsZeros { get; }

    /// <summary>Whether the lines are lone numbers no greater than 3. Those are commands, but so is many a count.</summary>
    public bool IsSmallNumbers => Transactions.TrueForAll(words => words is [{ Text: [<= '3'] }]);

    /// <summary>
    /// Whether a logger broke its lines after 16 bytes, as ESP-IDF's does, so that the last byte of a full write has a line of its own.
    /// </summary>
    public bool IsWrapped(Notation notation)
    {
        List<List<LogWord>> ends = [.. Transactions.Skip(1).Where((_, before) => Transactions[before].Count == WrapWidth)];
        return !Layout.IsBare && Transactions.TrueForAll(words => words.Count <= WrapWidth) && ends.TrueForAll(words => words.Count == 1)
            && ends.Exists(words => notation.First(words[0]) is byte value && !CommandSense.IsTelling(value));
    }

    /// <summary>How many commands there are if the framing is lost, and any byte may be one; 0 unless the first is.</summary>
    public int UnframedCommands(Notation notation)
    {
        byte[] bytes = [.. Words.Select(word => notation.Read([word])).TakeWhile(read => read is [_]).Select(read => read![0])];
        bool isUnframed = !HasLists || Transactions[0].Count > 3;
        return isUnframed && bytes is [byte first, _, _, _, ..] && CommandSense.IsCommand(first) && bytes.Any(CommandSense.TakesBytes)
            ? bytes.Where(CommandSense.IsTelling).Distinct().Count()
            : 0;
    }

    public CommandSense SenseIn(Notation notation) => CommandSense.Of(Transactions.Take(LinesJudged).Select(notation.Read));

    public CommandSense BestSense(IEnumerable<Notation> notations) =>
        notations.Select(SenseIn).MaxBy(sense => (sense.Quality, sense.Evidence))!;

    /// <summary>Whether there is reason to think that these lines are bus traffic, and not just numbers.</summary>
    public bool ShowsCommands(Notation[] notations) => (NamesBus && Layout.Head.Length > 0 && LooksLikeBytes)
        || (Words.Any(word => word.Text.Length > 1)
            && notations.Any(notation => SenseIn(notation) is { Evidence: > 0, MakesSense: true } || UnframedCommands(notation) > 1));
}
