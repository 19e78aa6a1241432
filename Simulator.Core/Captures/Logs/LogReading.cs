using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>Where a log's transactions end.</summary>
internal enum LogFraming
{
    /// <summary>Each entry is one.</summary>
    ByEntry,

    /// <summary>At the blank lines or other text between single bytes.</summary>
    ByBreaks,

    /// <summary>At the pauses between single bytes.</summary>
    ByPauses,

    /// <summary>Where the only split that fits the part puts them.</summary>
    Recovered,

    /// <summary>More than one split fits.</summary>
    Doubtful,

    /// <summary>No split fits.</summary>
    Missing,
}

/// <summary>A transaction of a log.</summary>
internal sealed record LogTransaction(byte[] Bytes, LogEntry Entry);

/// <summary>The transactions that one <see cref="Notation"/> makes of the start of a log.</summary>
internal sealed class LogReading
{
    // A dump wraps its bytes at this many to a line, or more.
    private const int NarrowestDump = 8;

    private readonly List<LogTransaction> entries;

    private LogReading(Notation notation, List<LogTransaction> entries)
    {
        Notation = notation;
        this.entries = entries;
        Transactions = entries;
    }

    public Notation Notation { get; }

    public LogFraming Framing { get; private set; }

    public List<LogTransaction> Transactions { get; private set; }

    public CommandSense Sense => field ??= CommandSense.Of(Framing == LogFraming.Missing ? [] : Transactions.Select(each => each.Bytes));

    /// <summary>A word that is a command in one split and data in another.</summary>
    public LogWord? Doubt { get; private set; }

    /// <summary>Null if some word is no byte in this notation.</summary>
    public static LogReading? Of(Notation notation, List<LogEntry> entries)
    {
        var read = new List<LogTransaction>(entries.Count);
        foreach (LogEntry entry in entries)
        {
            if (BytesOf(entry, notation) is not { } bytes)
                return null;
            read.Add(new LogTransaction(bytes, entry));
        }

        return new LogReading(notation, read);
    }

    /// <summary>An entry's bytes. Where the key bytes come back on a line of their own, they are taken from there.</summary>
    public static byte[]? BytesOf(LogEntry entry, Notation notation)
    {
        byte[]? sent = notation.Read(entry.Words);
        if (sent is not [byte first, _, ..] || !CommandSense.IsKeyRead(first) || entry.Answers is null)
            return sent;
        bool isIdle = !sent.AsSpan(1).ContainsAnyExcept(sent[1]) && sent[1] is byte.MinValue or byte.MaxValue;
        return isIdle && notation.Read(entry.Answers) is { } answers && answers.Length == sent.Length && answers.AsSpan(1).ContainsAnyExcept(byte.MaxValue)
            ? [first, .. answers[1..]]
            : sent;
    }

    public bool HasSameBytes(LogReading other) => entries.Zip(other.entries).All(pair => pair.First.Bytes.AsSpan().SequenceEqual(pair.Second.Bytes));

    /// <summary>Looks for the transactions, if the entries are not they.</summary>
    public void Frame(Part? part)
    {
        bool isBytePerEntry = entries.TrueForAll(each => each.Bytes.Length == 1);
        if (!(isBytePerEntry ? PartsCommandsFromData() : RunsTogether()))
            return;
        if (isBytePerEntry && (TrySplitAtBreaks() || TrySplitAtPauses()))
            return;
        byte[] bytes = [.. entries.SelectMany(each => each.Bytes)];
        if (FrameSearch.Find(bytes, part) is not { } split)
        {
            Framing = LogFraming.Missing;
            return;
        }

        LogEntry[] owners = [.. entries.SelectMany(each => each.Bytes.Select(_ => each.Entry))];
        Transactions = Split(bytes, split.Starts, index => owners[index]);
        Framing = split.Doubt is null ? LogFraming.Recovered : LogFraming.Doubtful;
        if (split.Doubt is int doubt)
            Doubt = entries.SelectMany(each => each.Entry.Words).SelectMany(word => Notation.Read([word])!.Select(_ => word)).ElementAt(doubt);
    }

    private static List<LogTransaction> Split(byte[] bytes, List<int> starts, Func<int, LogEntry> owner) =>
        [.. starts.Zip([.. starts.Skip(1), bytes.Length], (start, end) => new LogTransaction(bytes[start..end], owner(start)))];

    // A byte on each line: an address or a read command, and then a byte that is no command. A lone 42 is how a host logs a read.
    private bool PartsCommandsFromData() => entries.Zip(entries.Skip(1)).Any(pair => CommandSense.TakesBytes(pair.First.Bytes[0])
        && !(CommandSense.IsKeyRead(pair.First.Bytes[0]) && pair.Second.Bytes[0] != 0 && CommandSense.IsCommand(pair.Second.Bytes[0])));

    // Everything on one line, or wrapped at a fixed width. Lines of a driver that forgets STB between two commands are left as they are.
    private bool RunsTogether()
    {
        byte[] first = entries[0].Bytes;
        bool holdsWrite = entries.SelectMany(each => each.Bytes).Skip(1).SkipLast(1).Any(CommandSense.TakesBytes);
        if (entries.Count == 1)
        {
            bool outgrowsCommand = CommandSense.IsCommand(first[0]) && CommandSense.Of([first]).Sound == 0
                && CommandSense.Decode(first[0]).Kind != CommandKind.Address;
            return first.Length > CommandSense.Overlong || (holdsWrite && outgrowsCommand);
        }

        bool isWrapped = first.Length >= NarrowestDump && entries[^1].Bytes.Length <= first.Length
            && entries.SkipLast(1).All(each => each.Bytes.Length == first.Length);
        return holdsWrite && isWrapped && entries.Exists(each => each.Bytes[0] != first[0]) && CommandSense.Of(entries.Select(each => each.Bytes)) is { Quality: < 0.9 };
    }

    // What a program prints when STB moves is the same each time, and other chatter may fall anywhere.
    private bool TrySplitAtBreaks()
    {
        string[] breaks = [.. entries.Skip(1).Select(each => each.Entry.Break).OfType<string>()];
        return breaks.Length > 1 && breaks.All(text => text == breaks[0]) && TrySplit(LogFraming.ByBreaks, index => entries[index].Entry.Break is not null);
    }

    // Between transactions STB must rise and fall, so a pause there is clearly longer than those between bytes.
    private bool TrySplitAtPauses()
    {
        const double Longer = 1.1;
        if (!entries.TrueForAll(each => each.Entry.Stamp is { Unit: StampUnit.Samples or StampUnit.Seconds }))
            return false;
        double[] gaps = [.. entries.Skip(1).Zip(entries, (next, last) => next.Entry.Stamp!.Value.Value - last.Entry.Stamp!.Value.Value)];
        double[] sorted = [.. gaps.Order()];
        int jump = Enumerable.Range(1, sorted.Length - 1).FirstOrDefault(index => sorted[index] > Longer * sorted[index - 1]);
        return jump > 0 && sorted[0] > 0 && TrySplit(LogFraming.ByPauses, index => IsPause(index) && !WaitsForKeys(index));

        bool IsPause(int index) => index == 0 || gaps[index - 1] >= sorted[jump];
        bool WaitsForKeys(int index) => CommandSense.IsKeyRead(entries[index - 1].Bytes[0]) && IsPause(index - 1) && !CommandSense.IsTelling(entries[index].Bytes[0]);
    }

    private bool TrySplit(LogFraming framing, Func<int, bool> startsAt)
    {
        List<int> starts = [.. Enumerable.Range(0, entries.Count).Where(index => index == 0 || startsAt(index))];
        List<LogTransaction> split = Split([.. entries.Select(each => each.Bytes[0])], starts, index => entries[index].Entry);
        var sense = CommandSense.Of(split.Select(each => each.Bytes));

        // Breaks that fall only between some transactions leave bytes after a command that takes none.
        bool hidesCommands = split.Exists(each => each.Bytes.Length > 1 && !CommandSense.TakesBytes(each.Bytes[0]));
        bool isSound = framing == LogFraming.ByPauses ? sense.Sound == sense.Count : sense.IsConvincing && sense.Sound >= 0.8 * sense.Count;
        if (!isSound || hidesCommands || !sense.IsWholeTraffic || split.Count < 3)
            return false;
        Transactions = split;
        Framing = framing;
        return true;
    }
}
