using Htm16xx.Sim.Captures.Logs.Decoders;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>A log's transactions in order: those that were surveyed, and then the rest, read in the same way as they come.</summary>
internal sealed class LogTraffic(TextWindow text, LogSurvey survey, LogReading reading)
{
    // A live log that was taken up on fewer lines than this is judged again once it has them.
    private const int SecondLookLines = 64;

    private readonly LogRefusals refusals = new(survey.Source, text.Source.Log);
    private readonly Queue<LogTransaction> ready = new(reading.Transactions);
    private readonly Queue<SourceLine> recent = new(survey.FirstLines.TakeLast(SecondLookLines));
    private bool needsSecondLook = text.Source.IsLive && survey.FirstLines.Count < SecondLookLines;
    private long? cutAt = survey.CutAt;
    private bool hasEnded;

    /// <summary>What was decided and what was skipped, a sentence each.</summary>
    public IEnumerable<string> Notes => new[] { RadixNote, WidthNote, OrderNote, FramingNote, survey.Source.Skipped.Note, CutNote }
        .OfType<string>().Concat(survey.Source.Notes);

    private LogOptions Options => text.Source.Log;

    private string? RadixNote => Options.Radix is null && reading.Notation.Radix != Radix.Hex
        ? $"The log's numbers were read as {reading.Notation.RadixName}, which makes commands of them. {Setting.Radix} overrules that."
        : null;

    private string? WidthNote =>
        reading.Notation.IsWide ? "Long numbers, such as FFFFFFC0, were read as one byte printed as a wider integer." : null;

    private string? OrderNote => Options.BitOrder is null && reading.Notation.IsReversed
        ? $"The bits of each byte were reversed, as only that makes commands of the log. {Setting.BitOrder} overrules that."
        : null;

    private string? FramingNote => reading.Framing switch
    {
        LogFraming.ByBreaks => "The log has a byte on each line. Transactions were taken to end at the breaks between them.",
        LogFraming.ByPauses => "The log does not show where STB rose. Transactions were taken to end at the pauses between bytes.",
        LogFraming.Recovered => $"The log does not show where STB rose, so the only framing that fits {Options.PartName} was used. "
            + "If its lines are the true transactions, the firmware's use of STB is at fault.",
        _ => null,
    };

    private string? CutNote => cutAt is null ? null : $"The capture is cut off in line {cutAt}, and was used up to there.";

    /// <summary>The next transaction, if all of it has arrived.</summary>
    public LogTransaction? Next()
    {
        // With a byte on each line, the last transaction may still grow.
        int heldBack = reading.Framing == LogFraming.ByBreaks ? 1 : 0;
        while (ready.Count <= heldBack && !hasEnded && ReadLine())
        {
            while (survey.Source.Entries.TryDequeue(out LogEntry? entry))
                Take(entry);
        }

        survey.Lines.Release();
        return ready.Count > (hasEnded ? 0 : heldBack) ? ready.Dequeue() : null;
    }

    private bool ReadLine()
    {
        if (!survey.Lines.TryRead(out SourceLine line))
        {
            hasEnded = text.AtEnd;
            if (hasEnded)
            {
                survey.Source.End();
                LookAgain();
            }

            return hasEnded;
        }

        if (survey.Lines.IsLastOpen && survey.Source is not DecoderTable && CutLine.WholeBytes(line, recent) is var whole && whole != line)
        {
            line = whole;
            cutAt = line.Number;
        }

        if (survey.IsPlainHex && PlainHex.Read(line) is { } plain)
            ready.Enqueue(plain);
        else
            survey.Source.Add(line);
        recent.Enqueue(line);
        if (recent.Count == SecondLookLines)
            LookAgain();
        if (recent.Count > SecondLookLines)
            recent.Dequeue();
        return true;
    }

    private void Take(LogEntry entry)
    {
        byte[] bytes = LogReading.BytesOf(entry, reading.Notation) ?? throw refusals.NotAByte(entry, reading.Notation);
        if (reading.Framing == LogFraming.ByBreaks && entry.Break is not null && entry.Break != reading.Transactions[1].Entry.Break)
            throw refusals.Unframed(entry.Words[0]);
        if (reading.Framing == LogFraming.ByBreaks && entry.Break is null && ready.TryDequeue(out LogTransaction? open))
        {
            if (open.Bytes.Length > CommandSense.Overlong)
                throw refusals.Unframed(entry.Words[0]);
            ready.Enqueue(open with { Bytes = [.. open.Bytes, .. bytes] });
        }
        else
        {
            ready.Enqueue(new LogTransaction(bytes, entry));
        }
    }

    private void LookAgain()
    {
        if (!needsSecondLook || recent.Count == survey.FirstLines.Count)
            return;
        needsSecondLook = false;
        LogSurvey? again = LogSurvey.Of(text.Source, survey.Lines, [.. recent], hasEnded);
        if (again?.Refusal is { } refusal)
            throw refusal;
        if (again?.Reading is { } other && (other.Framing != reading.Framing || other.Notation != reading.Notation))
        {
            throw InputException.AtLine(text.Source.Name, recent.Last().Number, "by this line, the log reads otherwise than at first. "
                + $"Save it as a file, or give {Setting.Radix} and {Setting.BitOrder}.");
        }
    }
}
