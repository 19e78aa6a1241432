using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>The ways in which a log's bytes are refused. Each names a line, a word in it, and what to do.</summary>
internal sealed class LogRefusals(LogSource source, LogOptions options)
{
    private const string Lost = "the framing is missing: the log does not show where STB rose to end each transaction";

    /// <summary>No notation reads every word. The one that makes the most commands is what the damaged word was meant in.</summary>
    public InputException NotAByte(List<LogEntry> entries)
    {
        Notation notation = Notation.Allowed(options).MaxBy(each => (
            CommandSense.Of(entries.Select(entry => each.Read(entry.Words[..1]))).Opened,
            entries.Sum(entry => entry.Words.Count(word => each.Read([word]) is [_]))));
        return NotAByte(entries.Find(entry => notation.Read(entry.Words) is null) ?? entries[0], notation);
    }

    public InputException NotAByte(LogEntry entry, Notation notation)
    {
        LogWord word = entry.Words.FirstOrDefault(word => notation.Read([word]) is null, entry.Words[0]);
        Notation own = notation with { Radix = word.StatedRadix(out _) ?? notation.Radix };
        string option = LogWord.IsNumber(word.Text) && !word.StatesRadix ? $" If the log is in another radix, give {Setting.Radix}." : "";
        return At(word, $"{word.Quoted} is not a {own.RadixName} byte. Correct it, or start a comment with #.{option}");
    }

    public InputException Nibble(LogWord word) => At(word, $"{word.Quoted} is half a byte. Write a byte's eight digits together.");

    public InputException Stray(LogWord word) => At(word, $"{word.Quoted} is not written as the other bytes are, and may be "
        + "something else that was printed. Write it as they are, or start its line with #.");

    public InputException Unframed(LogReading reading)
    {
        if (reading.Doubt is LogWord doubt)
        {
            string option = options.Part is null ? $" {Setting.Chip} may settle it." : "";
            return At(doubt, $"{Lost}, and more than one framing fits {options.PartName}: {doubt.Quoted} may be a command or data. "
                + source.FramingAdvice + option);
        }

        LogWord first = reading.Transactions[0].Entry.Words[0];
        return At(first, $"{Lost}, and no framing of the bytes from {first.Quoted} on fits {options.PartName}. {source.FramingAdvice}");
    }

    public InputException Unframed(LogWord word) =>
        At(word, $"{Lost}, and so {word.Quoted} may be a command or data. {source.FramingAdvice}");

    public InputException NoSense(LogReading plain)
    {
        LogWord word = (plain.Transactions.Find(each => !CommandSense.IsCommand(each.Bytes[0])) ?? plain.Transactions[0]).Entry.Words[0];
        string option = source.IsDecoded ? Setting.BitOrder.With("lsb") : RadixOption(plain);
        return At(word, $"{word.Quoted} is not a command of these chips, and no radix or bit order makes commands of the log. "
            + $"It may be another device's. To check it as it stands, give {option}.");
    }

    public InputException Ambiguous(LogReading one, LogReading other)
    {
        List<LogWord> words = [.. one.Entries.SelectMany(each => each.Entry.Words)];
        LogWord word = words.FirstOrDefault(word => Hex(one, word) != Hex(other, word), words[0]);
        List<string> choices = [];
        if (one.Notation.Radix != other.Notation.Radix)
            choices.Add($"{RadixOption(one)} or {RadixOption(other)}");
        if (one.Notation.IsReversed != other.Notation.IsReversed)
            choices.Add($"{Setting.BitOrder.With("lsb")} to keep the bits as they are, or {Setting.BitOrder.With("msb")} to reverse them");
        string remedy = choices.Count > 0 ? $"Give {string.Join("; and ", choices)}." : "Print each byte as two hex digits and a space.";
        return At(word, $"{word.Quoted} may be {Hex(one, word)} or {Hex(other, word)} in hex, and the log makes sense both ways. {remedy}");
    }

    private static string Hex(LogReading reading, LogWord word)
    {
        const int BytesShown = 8;
        return string.Join(' ', reading.Notation.Read([word])!.Take(BytesShown).Select(value => $"{value:X2}"));
    }

    private static string RadixOption(LogReading reading) => Setting.Radix.With(reading.Notation.Radix.ToString().ToLowerInvariant());

    private InputException At(LogWord word, string causeAndFix) => InputException.AtLine(source.Name, word.Line, causeAndFix);
}
