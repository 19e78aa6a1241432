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

/// <summary>The transactions that one notation makes of the start of a log.</summary>
/// <param name="notation">How the words were read.</param>
/// <param name="entries">The bytes of each entry.</param>
internal sealed class LogReading(Notation notation, List<LogTransaction> entries)
{
    public Notation Notation => notation;

    public List<LogTransaction> Entries { get; } = entries;

    public List<LogTransaction> Transactions { get; init; } = entries;

    public LogFraming Framing { get; init; }

    /// <summary>Whether it was taken for the TM1650's commands.</summary>
    public bool HasPairs { get; init; }

    /// <summary>A word that is a command in one split and data in another.</summary>
    public LogWord? Doubt { get; init; }

    public CommandSense Sense => field ??= CommandSense.Of(Framing == LogFraming.Missing ? [] : Transactions.Select(each => each.Bytes));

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
        byte[]? answers = notation.Read(entry.Answers);
        bool isAnswered = answers?.Length == sent.Length && answers.AsSpan(1).ContainsAnyExcept(byte.MaxValue);
        return isIdle && isAnswered ? [first, .. answers![1..]] : sent;
    }

    public bool HasSameBytes(LogReading other) =>
        Entries.Zip(other.Entries).All(pair => pair.First.Bytes.AsSpan().SequenceEqual(pair.Second.Bytes));
}
