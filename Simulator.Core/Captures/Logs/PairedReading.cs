using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.TwoWire;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>Reads a log as the TM1650's commands, which are not those that <see cref="ReadingChoice"/> goes by.</summary>
internal static class PairedReading
{
    private const int FrameBytes = 2;

    /// <summary>Null for another part, and where no radix makes such commands. With no part named, they must leave no doubt.</summary>
    public static LogReading? Choose(LogSource source, List<LogEntry> entries, LogOptions options)
    {
        if (options.Part is { Protocol.TwoWire: not { HasPairs: true } })
            return null;

        // A decoder takes the highest bit first, as this chip does.
        LogReading? best = Notation.Allowed(options with { BitOrder = BitOrder.Lsb })
            .Select(notation => LogReading.Of(notation, entries)).OfType<LogReading>()
            .Select(reading => Framed(reading, source.StatesFraming)).MaxBy(Sound);
        if (best is null)
            return null;
        int count = best.Transactions.Count;
        bool hasDigits = best.Transactions.Exists(each => each.Bytes.Length == FrameBytes && KindOf(each.Bytes[0]) == CommandKind.Address);
        bool isEvident = hasDigits && count > 2 && Sound(best) == count;
        return isEvident || (options.Part is not null && (source.IsTwoWire || 2 * Sound(best) > count)) ? best : null;
    }

    private static CommandKind KindOf(byte first) => TwoWireCommands.Paired.Decode(first).Kind;

    private static int Sound(LogReading reading) =>
        reading.Transactions.Count(each => each.Bytes.Length <= FrameBytes && KindOf(each.Bytes[0]) != CommandKind.Undefined);

    private static IEnumerable<LogTransaction> InPairs(List<LogTransaction> entries) => entries
        .SelectMany(each => each.Bytes.Select(value => (value, each.Entry))).Chunk(FrameBytes)
        .Select(pair => new LogTransaction([.. pair.Select(each => each.value)], pair[0].Entry));

    // Bytes that are all on one line, or each on its own, can only be pairs.
    private static LogReading Framed(LogReading reading, bool statesFraming)
    {
        List<LogTransaction> entries = reading.Entries;
        bool mayBeUnframed = !statesFraming && (entries.Count == 1 || entries.TrueForAll(each => each.Bytes.Length == 1));
        List<LogTransaction> pairs = mayBeUnframed ? [.. InPairs(entries)] : [];
        bool isUnframed = pairs.Count > 1 && pairs.TrueForAll(each => KindOf(each.Bytes[0]) != CommandKind.Undefined);
        return new LogReading(reading.Notation, entries)
        {
            Transactions = isUnframed ? pairs : entries,
            Framing = isUnframed ? LogFraming.Recovered : LogFraming.ByEntry,
            HasPairs = true,
        };
    }
}
