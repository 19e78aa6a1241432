using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Captures.Logs.Printed;

/// <summary>
/// Tells traffic from chatter. The kind of line that makes the most commands is traffic, and shows how bytes are spelled. Each other kind
/// is judged against it, by whether it makes commands too and by whether the first leaves anything for it to add.
/// </summary>
internal sealed class LineRoles
{
    private const double NearlyAll = 0.8;
    private const int NarrowestWrap = 4;

    private readonly LineGroup main;
    private readonly CommandSense mainSense;

    // Whether the main kind of line holds commands as well as data, so that one print statement may be all that the driver has.
    private readonly bool isMainWhole;

    private LineRoles(LineGroup main, Notation[] notations)
    {
        this.main = main;
        var senses = notations.Select(notation => (Notation: notation, Sense: main.SenseIn(notation))).ToList();
        mainSense = senses.MaxBy(each => Weight(each.Sense)).Sense;
        Likely = [.. senses.Where(each => Weight(each.Sense) == Weight(mainSense)).Select(each => each.Notation)];
        Notation[] unframed = mainSense.IsWholeTraffic ? [] : [.. notations.Where(notation => main.UnframedCommands(notation) > 1)];
        if (unframed.Length > 0)
            Likely = unframed;
        isMainWhole = mainSense.IsWholeTraffic || unframed.Length > 0;
        main.Role = LineRole.Traffic;
    }

    /// <summary>The notations in which the main kind of line makes the most sense.</summary>
    public Notation[] Likely { get; }

    /// <summary>Gives each group its role. Null if none has bytes.</summary>
    /// <param name="groups">Every kind of line.</param>
    /// <param name="lines">The lines that have numbers, in order, each with its group.</param>
    /// <param name="notations">Those that the options allow.</param>
    public static LineRoles? Assign(List<LineGroup> groups, List<(LogLine Line, LineGroup Group)> lines, Notation[] notations)
    {
        groups = groups.FindAll(group => group.Layout.HasBytes);
        if ((groups.Count > 1 ? groups.MaxBy(group => Rank(group, notations)) : groups.FirstOrDefault()) is not { } main)
            return null;
        var roles = new LineRoles(main, notations);
        foreach (LineGroup group in groups.Where(group => group != main))
            group.Role = roles.Judge(group);
        roles.LookAtNeighbours(lines.FindAll(each => each.Group.Layout.HasBytes));
        return roles;
    }

    /// <summary>Whether the words are just an address or a read command, with nothing after it yet.</summary>
    public bool AwaitsBytes(List<LogWord> words) =>
        words.Count == 1 && Likely.Any(notation => notation.Read(words) is [byte only] && CommandSense.TakesBytes(only));

    /// <summary>Whether there are enough words that a program may have broken the line after them.</summary>
    public static bool MayWrap(List<LogWord> words) => words.Count >= NarrowestWrap;

    public LineRole Judge(LineGroup group)
    {
        if (!group.Layout.HasBytes || (group.Layout.Head != main.Layout.Head && LabelWords.NamesOtherNumbers(group.Layout.Head)))
            return LineRole.Chatter;
        CommandSense sense = group.BestSense(Likely);
        bool opensWithCommands = sense.Opened >= NearlyAll * sense.Count;
        bool sharesLabel = group.Layout.Head == main.Layout.Head;
        if (sense.IsConvincing && !MayConvinceByChance(group))
            return !sharesLabel && MayBeAnotherSource(group, sense) ? LineRole.Doubtful : LineRole.Traffic;

        // The line from the chip, while nothing drives it.
        if (!sharesLabel && LabelWords.NamesAnswer(group.Layout.Head) && group.Words.All(IsIdle))
            return LineRole.Chatter;
        if (!opensWithCommands)
            return JudgeNonCommands(group, sharesLabel);
        if (!group.LooksLikeBytes)
            return JudgeOrdinaryNumbers(group, sense, sharesLabel);
        if (sharesLabel || (group.NamesBus && !IsSentence(group)))
            return LineRole.Traffic;
        if (!IsSpelledAlike(group))
            return LineRole.Chatter;
        if (!isMainWhole)
            return sense.Sound == sense.Count ? LineRole.Traffic : LineRole.Doubtful;
        return IsSentence(group) || group.Layout.HasTail ? LineRole.Chatter : LineRole.Doubtful;
    }

    private static (double, double) Weight(CommandSense sense) => (sense.Evidence * sense.Quality, sense.Quality);

    private static (double, bool, int) Rank(LineGroup group, Notation[] notations)
    {
        const double Slight = 0.01;
        const int BusLabelWeight = 4;
        const int LinesToProveCount = 8;
        double evidence = notations.Select(group.SenseIn).Max(sense => (sense.Evidence + (Slight * sense.Opened)) * sense.Quality);
        if (group.IsSmallNumbers || !(group.LooksLikeBytes || group.HasLists || (group.NamesBus && !group.Layout.HasTail)))
            evidence *= Slight;
        evidence = Math.Max(evidence, notations.Max(group.UnframedCommands));
        bool counts = group.Lines.Count > LinesToProveCount && new Column(group.Transactions.Select(words => words[0])).Counts;
        return (counts ? 0 : evidence * (group.NamesBus ? BusLabelWeight : 1), group.Layout.IsBare, group.Lines.Count);
    }

    // One number, such as 2388, can be read as an address and its data.
    private bool MayConvinceByChance(LineGroup group)
    {
        if (group.LooksLikeBytes)
            return !group.HasLists && group.Lines.Count == 1 && !IsSpelledAlike(group);
        if (group.HasLists)
            return !IsSpelledAlike(group);
        return !group.NamesBus || group.Layout.HasTail || group.IsSmallNumbers || group.HasLongWords;
    }

    // "Setting brightness to 0x8F" speaks of a byte, which the driver's own line will show.
    private bool IsSentence(LineGroup group) =>
        isMainWhole && !group.Layout.IsSetOff && group.Layout.Head.Count(c => c == ' ') > 1;

    // The main kind has writes of its own, and any list that starts from 192 to 207, such as "Pos: 195, 20", looks like one more.
    private bool MayBeAnotherSource(LineGroup group, CommandSense sense)
    {
        if (!isMainWhole || AreOneDriver(group))
            return false;
        bool isNamedAsWrite = group.NamesBus || LabelWords.NamesPanel(group.Layout.Head);
        return sense.IsWholeTraffic || (sense.Kinds.Contains(CommandKind.Address) && !isNamedAsWrite);
    }

    // "left:" and "right:" may be two chips; "init:" and "loop:" are not.
    private bool AreOneDriver(LineGroup group) => LabelWords.NamesStartUp(group.Layout.Head) || LabelWords.NamesStartUp(main.Layout.Head);

    private bool IsIdle(LogWord word) => Likely.Any(notation => notation.First(word) is byte.MinValue or byte.MaxValue);

    private bool IsSpelledAlike(LineGroup group) => group.Words.First().StatesRadix == main.Words.First().StatesRadix
        && (group.DropsZeros is not bool drops || drops == (main.DropsZeros ?? drops));

    private LineRole JudgeNonCommands(LineGroup group, bool sharesLabel)
    {
        bool isReadable = Likely.Any(notation => group.Transactions.TrueForAll(words => notation.Read(words)?.Length == words.Count));
        bool isBytes = group.LooksLikeBytes ? isReadable || group.HasLists : isReadable && group.HasLists;
        if (sharesLabel && !group.Layout.HasTail && isReadable && (isBytes || IsSpelledAlike(group)))
            return LineRole.Traffic;

        // A short word with nothing after it may be a damaged command: "CG 3F 06".
        bool isClose = sharesLabel || (group.NamesBus && !IsSentence(group))
            || (!group.Layout.IsSetOff && group.HasLists && group.Layout.Head.Length - main.Layout.Head.Length is 2 or 3);
        bool addsToMain = !isMainWhole && isReadable && IsSpelledAlike(group) && !group.Layout.HasTail;
        return (isClose && (isBytes || addsToMain)) || (addsToMain && isBytes && group.HasLists) ? LineRole.Doubtful : LineRole.Chatter;
    }

    // "Count: 2" and "Temp: 40" are commands by chance.
    private LineRole JudgeOrdinaryNumbers(LineGroup group, CommandSense sense, bool sharesLabel)
    {
        if (!group.HasLists && !sharesLabel && group.HasLongWords)
            return LineRole.Chatter;
        bool isPlainlyBus = (sharesLabel || group.NamesBus) && !group.Layout.HasTail && !IsSentence(group);
        if (group.IsSmallNumbers && (!IsSpelledAlike(group) || (group.Layout.HasTail && isMainWhole)))
            return LineRole.Chatter;
        if (isPlainlyBus && (sharesLabel || IsSpelledAlike(group)))
            return sense.Evidence > 0 || sharesLabel || group.Layout.Head.Length > 0 ? LineRole.Traffic : LineRole.Doubtful;
        if (!IsSpelledAlike(group))
            return LineRole.Chatter;
        if (isMainWhole)
        {
            bool addsToMain = group.HasLists || sharesLabel || sense.Kinds.Except(mainSense.Kinds).Any();
            return addsToMain && sense.Evidence > 0 && !group.IsSmallNumbers ? LineRole.Doubtful : LineRole.Chatter;
        }

        return sense.Evidence > 0 && sharesLabel && !group.IsSmallNumbers ? LineRole.Traffic : LineRole.Doubtful;
    }

    // "DATA: 3F 06" after "CMD: C0" is its sequel, and "Sending 40" next to "TX: 40" only repeats it.
    private void LookAtNeighbours(List<(LogLine Line, LineGroup Group)> lines)
    {
        HashSet<LineGroup> notSequels = [main];
        HashSet<LineGroup> notRepeats = [main];
        LineGroup? open = null;
        bool isAwaiting = false;
        for (int index = 0; index < lines.Count; index++)
        {
            (LogLine line, LineGroup group) = lines[index];
            List<LogWord> words = group.Layout.Words(line);
            if (!notRepeats.Contains(group) && !Repeats(words, index - 1) && !Repeats(words, index + 1))
                notRepeats.Add(group);
            bool follows = open == group || (isAwaiting && MayBeSequel(group, words)) || (index > 0 && IsRunOver(index));
            if (!follows)
                notSequels.Add(group);
            if (follows || group.Role != LineRole.Chatter)
            {
                open = follows && words.Count == 1 ? group : null;
                isAwaiting = !follows && AwaitsBytes(words);
            }
        }

        foreach (LineGroup group in lines.Select(each => each.Group).Distinct())
        {
            if (!notRepeats.Contains(group) && group.Layout.Head != main.Layout.Head)
                group.Role = LineRole.Chatter;
            else if (!notSequels.Contains(group))
                group.Role = LineRole.Sequel;
        }

        // Bare bytes, indented under a long line that has a label.
        bool IsRunOver(int index)
        {
            (LogLine line, LineGroup group) = lines[index];
            (LogLine above, LineGroup aboveGroup) = lines[index - 1];
            bool isUnderTraffic = aboveGroup == group || (aboveGroup.Role == LineRole.Traffic && !aboveGroup.Layout.IsBare);
            return line.IsIndented && group.Layout.IsBare && isUnderTraffic && above.Source.Number + 1 == line.Source.Number
                && MayWrap(aboveGroup.Layout.Words(above));
        }

        bool Repeats(List<LogWord> words, int other) => other >= 0 && other < lines.Count && lines[other].Group == main
            && Likely[0].Read(words) is { } bytes && Likely[0].Read(main.Layout.Words(lines[other].Line)).AsSpan().SequenceEqual(bytes);
    }

    // "keys: 5" after a read is what the firmware made of the bytes.
    private bool MayBeSequel(LineGroup group, List<LogWord> words)
    {
        string head = group.Layout.Head;
        bool isLabelledSo = head is "" or "rx" or "miso" or "<" or "<<" or "<-" || LabelWords.NamesData(head)
            || (words.Count > 1 && LabelWords.NamesAnswer(head));
        bool isProse = group.Layout.HasTail && !(main.Layout.HasTail && head.Length > 0);
        return head != main.Layout.Head && isLabelledSo && !isProse && IsSpelledAlike(group);
    }
}
