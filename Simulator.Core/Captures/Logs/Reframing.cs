using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>Notices that a log's lines are not its transactions, and looks for those: by its breaks, by its pauses, or by fit.</summary>
internal sealed class Reframing
{
    // A dump wraps its bytes at this many to a line, or more.
    private const int NarrowestDump = 8;

    // How much longer than those between bytes a pause must be to hold a rise and a fall of STB.
    private const double LongerPause = 1.1;

    private const double NearlyAll = 0.8;

    private readonly LogReading reading;
    private readonly List<LogTransaction> entries;
    private readonly byte[] bytes;

    private Reframing(LogReading reading)
    {
        this.reading = reading;
        entries = reading.Entries;
        bytes = [.. entries.SelectMany(each => each.Bytes)];
    }

    /// <summary>The reading itself, if its entries are its transactions.</summary>
    public static LogReading Of(LogReading reading, Part? part)
    {
        var reframing = new Reframing(reading);
        if (reframing.bytes.Length > reading.Entries.Count)
            return reframing.RunsTogether() ? reframing.ByFit(part) : reading;
        return reframing.PartsCommandsFromData() ? reframing.ByBreaks() ?? reframing.ByPauses() ?? reframing.ByFit(part) : reading;
    }

    // With a byte on each line, an address or a read command stands apart from its bytes. A lone 42 may be how a host logs a read.
    private bool PartsCommandsFromData() => bytes.Zip(bytes.Skip(1)).Any(pair => CommandSense.TakesBytes(pair.First)
        && !(CommandSense.IsKeyRead(pair.First) && pair.Second != 0 && CommandSense.IsCommand(pair.Second)));

    // Everything on one line, or wrapped at a fixed width. Lines of a driver that forgets STB between two commands are left as they are.
    private bool RunsTogether()
    {
        byte[] first = entries[0].Bytes;
        bool holdsWrite = bytes.Skip(1).SkipLast(1).Any(CommandSense.TakesBytes);
        if (entries.Count == 1)
        {
            bool outgrowsCommand = reading.Sense is { Opened: 1, Sound: 0 } && CommandSense.Decode(first[0]).Kind != CommandKind.Address;
            return first.Length > CommandSense.Overlong || (holdsWrite && outgrowsCommand);
        }

        bool isWrapped = first.Length >= NarrowestDump && entries[^1].Bytes.Length <= first.Length
            && entries.SkipLast(1).All(each => each.Bytes.Length == first.Length) && entries.Exists(each => each.Bytes[0] != first[0]);
        return holdsWrite && isWrapped && reading.Sense.Sound < NearlyAll * entries.Count;
    }

    // What a program prints when STB moves is the same each time, and other chatter may fall anywhere.
    private LogReading? ByBreaks()
    {
        string[] breaks = [.. entries.Skip(1).Select(each => each.Entry.Break).OfType<string>()];
        return breaks.All(text => text == breaks[0])
            ? IfSound(LogFraming.ByBreaks, index => entries[index].Entry.Break is not null, NearlyAll)
            : null;
    }

    private LogReading? ByPauses()
    {
        if (!entries.TrueForAll(each => each.Entry.Stamp is { Unit: StampUnit.Samples or StampUnit.Seconds }))
            return null;
        double[] times = [.. entries.Select(each => each.Entry.Stamp!.Value.Value)];
        double[] gaps = [.. times.Skip(1).Zip(times, (next, last) => next - last)];
        double[] sorted = [.. gaps.Order()];
        int jump = Enumerable.Range(1, sorted.Length - 1).FirstOrDefault(index => sorted[index] > LongerPause * sorted[index - 1]);
        return jump > 0 && sorted[0] > 0 ? IfSound(LogFraming.ByPauses, index => IsPause(index) && !WaitsForKeys(index), 1) : null;

        bool IsPause(int index) => index == 0 || gaps[index - 1] >= sorted[jump];

        bool WaitsForKeys(int index) =>
            CommandSense.IsKeyRead(bytes[index - 1]) && IsPause(index - 1) && !CommandSense.IsTelling(bytes[index]);
    }

    private LogReading ByFit(Part? part)
    {
        if (FrameSearch.Find(bytes, part) is not { } split)
            return new LogReading(reading.Notation, entries) { Framing = LogFraming.Missing };
        IEnumerable<LogWord> wordOfEachByte =
            entries.SelectMany(each => each.Entry.Words).SelectMany(word => reading.Notation.Read([word])!.Select(_ => word));
        return new LogReading(reading.Notation, entries)
        {
            Transactions = Split(split.Starts),
            Framing = split.Doubt is null ? LogFraming.Recovered : LogFraming.Doubtful,
            Doubt = split.Doubt is int doubt ? wordOfEachByte.ElementAt(doubt) : null,
        };
    }

    private LogReading? IfSound(LogFraming framing, Func<int, bool> startsAt, double share)
    {
        List<LogTransaction> split = Split([.. Enumerable.Range(0, bytes.Length).Where(index => index == 0 || startsAt(index))]);
        var framed = new LogReading(reading.Notation, entries) { Transactions = split, Framing = framing };

        // Breaks that fall only between some transactions leave bytes after a command that takes none. One break proves nothing.
        bool hidesCommands = split.Exists(each => each.Bytes.Length > 1 && !CommandSense.TakesBytes(each.Bytes[0]));
        bool isSound = framed.Sense.IsWholeTraffic && framed.Sense.Sound >= share * split.Count;
        return isSound && !hidesCommands && split.Count > 2 ? framed : null;
    }

    private List<LogTransaction> Split(List<int> starts)
    {
        LogEntry[] owners = [.. entries.SelectMany(each => each.Bytes.Select(_ => each.Entry))];
        return [.. starts.Zip([.. starts.Skip(1), bytes.Length], (start, end) => new LogTransaction(bytes[start..end], owners[start]))];
    }
}
