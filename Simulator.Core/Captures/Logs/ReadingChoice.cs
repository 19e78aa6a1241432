namespace Htm16xx.Sim.Captures.Logs;

/// <summary>Picks the one radix and bit order in which the start of a log makes commands, or refuses and names the option.</summary>
internal sealed class ReadingChoice
{
    // How much more evidence it takes to read a log other than as it stands. One command can be chance: 41 reversed is 82.
    private const int ClearLead = 2;

    private readonly LogSource source;
    private readonly LogOptions options;
    private readonly LogRefusals refusals;
    private readonly Spellings spellings;
    private readonly List<LogReading> readings = [];

    private ReadingChoice(LogSource source, List<LogEntry> entries, LogOptions options)
    {
        this.source = source;
        this.options = options;
        refusals = new LogRefusals(source, options);
        spellings = new Spellings(entries);
        if (spellings.AreNibbles)
            throw refusals.Nibble(entries[0].Words[0]);
        foreach (Notation notation in Notation.Allowed(options).Where(each => spellings.Allow(each, options.Radix is not null)))
        {
            if (LogReading.Of(notation, entries) is { } reading && !readings.Exists(reading.HasSameBytes))
                readings.Add(reading);
        }

        if (readings.Count == 0)
            throw refusals.NotAByte(entries);
        if (!source.StatesFraming)
            readings = readings.ConvertAll(reading => Reframing.Of(reading, options.Part));
    }

    public static LogReading Choose(LogSource source, List<LogEntry> entries, LogOptions options) =>
        new ReadingChoice(source, entries, options).Choose();

    private static bool ClearlyBeats(LogReading one, LogReading other) =>
        one.Sense.MakesSense && one.Sense.Quality >= other.Sense.Quality && one.Sense.Evidence >= other.Sense.Evidence + ClearLead;

    private LogReading Choose()
    {
        LogReading plain = readings[0];
        if (StandsAsItIs(plain))
            return Checked(plain);
        LogReading best = readings.MaxBy(reading => (reading.Sense.Quality, reading.Sense.Evidence))!;

        // Wrongly read, a log that has lost its framing can look like one long write.
        if (readings.Find(reading => reading.Framing == LogFraming.Missing) is { } unframed
            && best.Sense is not { Quality: 1, IsWholeTraffic: true })
        {
            return Checked(unframed);
        }

        if (!best.Sense.MakesSense)
        {
            bool isAskedFor = source.IsDecoded ? options.BitOrder is not null : options.Radix is not null;
            return isAskedFor ? Checked(plain) : throw refusals.NoSense(plain);
        }

        if (readings.Find(other => other != best && IsRival(other, best)) is not { } rival)
            return Checked(best);
        throw readings.IndexOf(best) < readings.IndexOf(rival)
            ? refusals.Ambiguous(Checked(best), Checked(rival))
            : refusals.Ambiguous(Checked(rival), Checked(best));
    }

    // Nothing but hex bytes, a transaction to a line, as "decode" writes them. These are checked however little sense they make.
    private bool StandsAsItIs(LogReading plain)
    {
        if (!source.IsBare || spellings.LookBinary
            || plain is not { Notation: { Radix: Radix.Hex, IsWide: false }, Framing: LogFraming.ByEntry })
        {
            return false;
        }

        return !readings.Exists(other => ClearlyBeats(other, plain) || other.Notation switch
        {
            { IsReversed: true } => false,
            { IsWide: true } => other.Sense.MakesSense && (other.Sense.Quality > plain.Sense.Quality || spellings.MayBeSignExtended),

            // In "0xC0 10 20", the data may be hex or decimal.
            { Radix: Radix.Dec } => other.Sense.Evidence > 0 && other.Sense.Quality == plain.Sense.Quality,
            _ => false,
        });
    }

    private bool IsRival(LogReading other, LogReading best)
    {
        // A program prints the bytes that it means, so it takes more than a better score to reverse them.
        if (!source.IsDecoded && best.Notation.IsReversed && !other.Notation.IsReversed && other.Sense.Quality > 0)
            return !ClearlyBeats(best, other);
        int lead = other.Sense.Evidence - best.Sense.Evidence;
        return other.Sense.MakesSense && (lead > 0 || (lead == 0 && other.Sense.Quality >= best.Sense.Quality));
    }

    private LogReading Checked(LogReading reading)
    {
        if (reading.Framing is LogFraming.Doubtful or LogFraming.Missing)
            throw refusals.Unframed(reading);
        bool isPrintedHex = !source.IsDecoded && reading.Notation is { Radix: Radix.Hex, IsWide: false };
        if (isPrintedHex && reading.Framing == LogFraming.ByEntry && spellings.StrayIn(reading) is LogWord stray)
            throw refusals.Stray(stray);
        return reading;
    }
}
