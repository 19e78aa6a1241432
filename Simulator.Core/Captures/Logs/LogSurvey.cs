using Htm16xx.Sim.Captures.Logs.Decoders;
using Htm16xx.Sim.Captures.Logs.Printed;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>What the start of a text makes as a log: its kind, and either a reading or the reason why there is none.</summary>
internal sealed class LogSurvey
{
    // Where the rest is spelled alike, this much of a log settles how it is read.
    private const int PlainSampleBytes = 16 << 10;

    private LogSurvey(LogSource source, LogLines lines, List<SourceLine> first, bool isWhole, LogOptions options)
    {
        Source = source;
        Lines = lines;
        FirstLines = first;
        try
        {
            first.ForEach(source.Add);
            if (isWhole)
                source.End();
            List<LogEntry> entries = [.. source.Entries];
            source.Entries.Clear();
            if (entries.Count == 0)
                throw InputException.In(source.Name, $"holds a decoder's output, but no bytes of an SPI bus. {source.FramingAdvice}");
            Reading = PairedReading.Choose(source, entries, options) ?? ReadingChoice.Choose(source, entries, options);
            if (Reading.Framing is LogFraming.Recovered or LogFraming.ByPauses && !isWhole)
            {
                throw InputException.In(source.Name, "the framing is missing, and is looked for only in a log that ends within "
                    + $"{LogLimits.SurveyedBytes >> 20} MB. {source.FramingAdvice}");
            }
        }
        catch (InputException refusal)
        {
            Reading = null;
            Refusal = refusal;
        }
    }

    public LogSource Source { get; }

    /// <summary>Ready to go on after the surveyed lines.</summary>
    public LogLines Lines { get; }

    public List<SourceLine> FirstLines { get; }

    public LogReading? Reading { get; }

    public InputException? Refusal { get; }

    /// <summary>The line that was cut in the middle of a byte, if one was.</summary>
    public long? CutAt { get; private init; }

    /// <summary>Whether it is a long log of <see cref="PlainHex"/> lines, each of which is a transaction as it stands.</summary>
    public bool IsPlainHex { get; private set; }

    /// <summary>Whether the text is meant as a log, whether or not it can be read.</summary>
    public bool IsLog => Source.IsBare || ShowsCommands;

    /// <summary>Whether it is a decoder's output, or has commands in some reading.</summary>
    public bool ShowsCommands => Source is not PrintedLog { ShowsCommands: false };

    /// <summary>Whether more lines could hardly change the reading, so that a live log need not be waited for.</summary>
    public bool IsSettled => Reading is { Framing: LogFraming.ByEntry or LogFraming.ByBreaks } reading && (reading.Sense.IsWholeTraffic
        || (reading.Sense.IsConvincing && reading.Sense.Evidence > 2) || IsTidyHex);

    private bool IsSoundHex => Source.IsBare && Reading is { Framing: LogFraming.ByEntry, Sense.IsConvincing: true } reading
        && reading.Notation == new Notation(Radix.Hex);

    // As "decode" writes it, which is followed from its first line.
    private bool IsTidyHex => Source.IsBare && Reading is { Notation: { Radix: Radix.Hex, IsReversed: false } } reading
        && reading.Transactions.TrueForAll(each => each.Entry.Words.TrueForAll(word => word.Text.Length % 2 == 0 || word.StatesRadix))
        && (reading.Sense.Evidence > 0 || reading.Transactions.Exists(each => each.Entry.Words.Exists(word => !word.IsOrdinaryNumber)))
        && !(reading.Transactions[^1].Bytes is [byte last] && CommandSense.TakesBytes(last));

    /// <summary>Looks at the lines that have arrived, and consumes none. Null if they hold nothing like a log.</summary>
    public static LogSurvey? Of(TextWindow text)
    {
        ReadOnlySpan<byte> start = text.Unread[..Math.Min(text.Unread.Length, LogLimits.SurveyedBytes)];
        if (start.Length <= PlainSampleBytes || !PlainHex.Fills(start) || Of(text, PlainSampleBytes) is not { IsSoundHex: true } sample)
            return Of(text, LogLimits.SurveyedBytes);
        sample.IsPlainHex = true;
        return sample;
    }

    /// <summary>The same for lines that were kept.</summary>
    public static LogSurvey? Of(TextSource file, LogLines lines, List<SourceLine> first, bool isWhole)
    {
        LogSource? source = DecoderTable.Survey(file.Name, first);
        long? cutAt = null;
        if (source is null && lines.IsLastOpen && CutLine.WholeBytes(first[^1], first.SkipLast(1)) is var whole && whole != first[^1])
        {
            first[^1] = whole;
            cutAt = whole.Number;
        }

        source ??= I2cAnnotations.Survey(file.Name, first);
        source ??= SigrokAnnotations.Survey(file.Name, first);
        source ??= PrintedLog.Survey(file.Name, first, file.Log);
        return source is null ? null : new LogSurvey(source, lines, first, isWhole, file.Log) { CutAt = cutAt };
    }

    private static LogSurvey? Of(TextWindow text, int mostBytes)
    {
        var lines = new LogLines(text);
        List<SourceLine> first = [];
        while (lines.Offset < mostBytes && lines.TryRead(out SourceLine line))
            first.Add(line);
        return Of(text.Source, lines, first, text.AtEnd && lines.Offset == text.Unread.Length);
    }
}
