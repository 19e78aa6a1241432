namespace Htm16xx.Sim.Captures.Logs.Printed;

/// <summary>Lines of one kind as a table, with a column for each field. It tells the bytes from what stands beside them.</summary>
/// <param name="lines">At least one.</param>
/// <param name="notations">Those that the options allow, the plainest first.</param>
internal sealed class FieldTable(List<LogLine> lines, Notation[] notations)
{
    private const double NearlyAll = 0.8;
    private const double Half = 0.5;

    // Fewer lines than this may go up by one by chance, as 88, 89 does.
    private const int LinesToProveCount = 4;

    private readonly List<bool> echoes = [];

    public int Width => lines[0].Fields.Count;

    private IEnumerable<Notation> AsWritten => notations.Where(each => each.IsReversed == notations[0].IsReversed && !each.IsWide);

    /// <summary>The field in the first line, whose label all share.</summary>
    public Field Model(int index) => lines[0].Fields[index];

    public IEnumerable<Field> Fields(int index) => lines.Select(line => line.Fields[index]);

    public Column Firsts(int index) => WordsAt(index, 0);

    /// <summary>A time, a length, or the same byte again in another radix.</summary>
    public bool IsAside(int index)
    {
        if (!AreLone(index))
            return false;
        bool isLabelled = LabelWords.NamesTime(Model(index).Label) || LabelWords.NamesLength(Model(index).Label)
            || lines[0].After(index).Split(' ')[0] is "byte" or "bytes";
        if (isLabelled && AreAllDigits(index))
            return true;
        if (index == 0)
            return false;
        Column column = Firsts(index);
        bool mayBeLength = Model(index).Marks is [.., '('] || (Model(index).IsBracketed && !AreLone(index - 1));
        bool isLength = mayBeLength && column.Gives(Fields(index - 1).Select(field => field.Words.Count));
        return column.OutgrowsBytes || isLength || IsEcho(index);
    }

    /// <summary>Whether a field is the byte before it in another radix, as in <c>C0 (192) 0 (0)</c>.</summary>
    public bool IsEcho(int index)
    {
        while (echoes.Count <= index)
            echoes.Add(echoes.Count > 0 && EchoesLast(echoes.Count));
        return echoes[index];
    }

    /// <summary>Whether the bytes start in a field that is not the last. In doubt the last wins, as labels come first.</summary>
    public bool StartsBytes(int index, int last)
    {
        // A list of lists.
        if (Model(index).Marks.Count(mark => mark is '[' or '{') > 1)
            return true;
        if (LabelWords.NamesAnswer(Model(last).Label))
        {
            if (index + 1 == last && Model(index).Label.Length > 0 && LabelWords.NamesBus(Model(index).Label))
                return true;
        }
        else if (StandsAlone(last, index))
        {
            return false;
        }

        if (AreAllDigits(index))
            return DigitsAreBytes(index, last);
        bool isPointer = Fields(index).All(field => field.IsLone && notations.All(notation => notation.Read(field.Words) is not [_]));
        bool outranksLast = Model(index).First.StatesRadix && !Model(last).First.StatesRadix && AreLone(last);
        return !isPointer && (outranksLast || Firsts(index).Mostly(notations, CommandSense.IsTelling, Half));
    }

    /// <summary>Whether a field goes on with the bytes before it: <c>cmd=C0 data=3F</c>, <c>C0: 3F 06</c> or <c>[C0][3F]</c>.</summary>
    public bool Continues(int index)
    {
        Field field = Model(index);
        if (field.Label.Length > 0)
            return LabelWords.NamesData(field.Label);
        return !field.Marks.AsSpan().ContainsAnyExcept("[]{}") || AreLone(index - 1);
    }

    /// <summary>Whether a field's nth word is a counter, a time, a length or a name, as in <c>1000 C0 3F</c>.</summary>
    public bool IsLeadingColumn(int index, int nth, int mostColumns)
    {
        if (!HasWordsAfter(index, nth))
            return false;
        Column column = WordsAt(index, nth);
        if (column.IsConstant && lines.Count > 1 && !LogWord.IsNumber(Model(index).Words[nth].Text))
            return true;
        bool standsOut = Fields(index).All(each => each.Words[nth].IsAllDigits && each.Words.Skip(nth + 1).All(word => word.StatesRadix))
            && WordsAt(index, nth + 1).Mostly(notations, CommandSense.IsCommand, Half);
        if (standsOut || (column.OutgrowsBytes && column.Rises))
            return true;
        bool isLength = lines.Count > 1 && column.Gives(Fields(index).Select(field => field.Words.Count - nth - 1));
        if (!isLength && (!column.Rises || column.IsConstant))
            return false;

        // Addresses rise too, so the lines must make better commands without the column than with it.
        CommandSense kept = BestSense(Fields(index).Select(field => field.Words[nth..]));
        return Enumerable.Range(nth, mostColumns - nth).Where(skipped => HasWordsAfter(index, skipped))
            .Select(skipped => BestSense(Fields(index).Select(field => field.Words[(skipped + 1)..])))
            .Any(rest => rest.Evidence > 0 && (rest.IsWholeTraffic && rest.Quality == 1 ? !kept.IsWholeTraffic : !Opens(kept)));

        bool Opens(CommandSense sense) => sense.IsConvincing
            || (!isLength && !IsCount(column) && column.Mostly(notations.Where(each => each.IsWide), CommandSense.IsTelling, NearlyAll));
    }

    /// <summary>A number after a word is more likely a count or a line of source code, unless the word says that it is a time.</summary>
    public bool MayBeClock(int index)
    {
        Field field = Model(index);
        Column column = Firsts(index);
        if (!column.Rises || LabelWords.NamesTime(field.Label))
            return column.Rises;

        // First in the line, or after a log level as in "I (1200)".
        bool isPlaced = index == 0 && (field.Label.Length == 0 || field is { Label.Length: 1, Marks: "(" });
        bool countsLines = column.Counts && Column.ValueOf(field.First) <= 1;
        return isPlaced && !countsLines && (column.OutgrowsBytes || field.IsBracketed);
    }

    private bool EchoesLast(int index)
    {
        // What follows the closing bracket of an echo is the next byte, even if it has the same value.
        if (!AreLone(index) || !AreLone(index - 1) || (echoes[index - 1] && Model(index).Marks is [.., ')' or ']']))
            return false;

        // Small numbers are spelled alike in hex and decimal, so there the byte before shows the pattern.
        if (index > 2 && echoes[index - 2] && !echoes[index - 1] && Model(index).Marks == Model(index - 2).Marks
            && lines.TrueForAll(line => line.Fields[index].First.Text == line.Fields[index - 1].First.Text))
        {
            return true;
        }

        return Firsts(index).Echoes(Firsts(index - 1)) && (index > 2 || !Firsts(index - 1).Counts);
    }

    private Column WordsAt(int index, int nth) => new(Fields(index).Select(field => field.Words[nth]));

    private bool HasWordsAfter(int index, int nth) => Fields(index).All(field => field.Words.Count > nth + 1);

    private bool AreLone(int index) => Fields(index).All(field => field.IsLone);

    private bool AreAllDigits(int index) => Fields(index).All(field => field.IsAllDigits);

    private bool IsCount(Column column) => lines.Count >= LinesToProveCount && column.Counts;

    private CommandSense BestSense(IEnumerable<List<LogWord>> transactions) =>
        notations.Select(notation => CommandSense.Of(transactions.Select(notation.Read))).MaxBy(sense => (sense.Evidence, sense.Quality))!;

    // Whether the last field makes commands with no help from an earlier one. Data can look like an address and its bytes.
    private bool StandsAlone(int last, int earlier)
    {
        CommandSense sense = BestSense(Fields(last).Select(field => field.Words));
        bool isNoCommand = AreAllDigits(earlier) && !Firsts(earlier).Mostly(AsWritten, CommandSense.TakesBytes, 1);
        return sense.IsConvincing && (sense.Kinds.Count > 1 || isNoCommand || IsStampBefore(earlier, last));
    }

    private bool IsStampBefore(int index, int later) => Model(index).IsBracketed && Model(later).Label.Length > 0;

    // Digits alone are a counter or a time, unless they are commands and what follows is data, or a remark as in "40 write 1".
    private bool DigitsAreBytes(int index, int last)
    {
        Column column = Firsts(index);
        if (column.OutgrowsBytes || IsCount(column) || (Model(last).First.StatesRadix && Model(index).Label.Length == 0))
            return false;
        if (Continues(index + 1))
            return column.Mostly(AsWritten, CommandSense.TakesBytes, NearlyAll) && !IsStampBefore(index, index + 1);
        bool lastIsRemark = AreLone(last) && !LabelWords.NamesBus(Model(last).Label) && Model(last).Marks.Length == 0
            && !Firsts(last).Mostly(notations, CommandSense.IsTelling, Half);
        return lastIsRemark && !Model(index).IsBracketed && column.Mostly(AsWritten, CommandSense.IsCommand, NearlyAll);
    }
}
