using Htm16xx.Sim.Files;
using static System.FormattableString;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>Picks the one radix and bit order in which the start of a log makes commands, or refuses and names the option.</summary>
internal sealed class ReadingChoice
{
    // How much more evidence it takes to read a log other than as it stands. One command can be chance: 41 reversed is 82.
    private const int ClearLead = 2;

    private readonly LogSource source;
    private readonly List<LogEntry> entries;
    private readonly LogOptions options;
    private readonly List<LogReading> readings = [];

    private ReadingChoice(LogSource source, List<LogEntry> entries, LogOptions options)
    {
        this.source = source;
        this.entries = entries;
        this.options = options;
        foreach (Notation notation in Notation.Allowed(options).Where(IsPlausible))
        {
            if (LogReading.Of(notation, entries) is not { } reading || readings.Exists(reading.HasSameBytes))
                continue;
            if (!source.StatesFraming)
                reading.Frame(options.Part);
            readings.Add(reading);
        }
    }

    private IEnumerable<LogWord> Words => entries.SelectMany(entry => entry.Words);

    public static LogReading Choose(LogSource source, List<LogEntry> entries, LogOptions options) =>
        new ReadingChoice(source, entries, options).Choose();

    /// <summary>The refusal of a word that is no byte in the notation of the rest.</summary>
    public static InputException NotAByte(string file, LogEntry entry, Notation notation)
    {
        LogWord word = entry.Words.First(word => notation.Read([word]) is null);
        Notation own = notation with { Radix = word.StatedRadix(out _) ?? notation.Radix };
        return InputException.AtLine(file, word.Line, $"{word.Quoted} is not a {own.RadixName} byte. Correct it, or start a comment with #."
            + (LogWord.IsNumber(word.Text) && !word.StatesRadix ? $" If the log is in another radix, give {Setting.Radix}." : ""));
    }

    // %02d is rare, and so beside 06 a word such as 10 is hex unless it cannot be.
    private bool IsPlausible(Notation notation)
    {
        if (notation.IsWide)
            return Words.Any(word => word.Text.Length > 3 && word.StatedRadix(out ReadOnlySpan<char> digits) is var _ && digits.Length > 3);
        return options.Radix is not null || notation.Radix == Radix.Hex
            || !Words.Any(word => word.Text is ['0', >= '0' and <= '9']) || Words.Any(word => word.Text.Length > 2 && !word.StatesRadix);
    }

    private LogReading Choose()
    {
        if (readings.Count == 0)
            throw NoNotation();
        LogReading best = readings.MaxBy(reading => (Math.Round(reading.Sense.Quality, 6), reading.Sense.Evidence))!;
        LogReading plain = readings[0];
        bool isOverruled = options.BitOrder is not null && (options.Radix is not null || source.IsDecoded);
        if (IsBareHex(plain) && !readings.Exists(other => ClearlyBeats(other, plain)) && !readings.Exists(other => IsRadixRival(other, plain)))
            return Checked(plain);
        if (!best.Sense.MakesSense || ((best.Sense.Quality < 1 || !best.Sense.IsWholeTraffic) && readings.Exists(reading => reading.Framing == LogFraming.Missing)))
        {
            if (readings.Find(reading => reading.Framing == LogFraming.Missing) is { } unframed)
                return Checked(unframed);
            bool isAsked = source.IsDecoded ? options.BitOrder is not null : options.Radix is not null;
            return isAsked ? Checked(plain) : throw NoSense(plain);
        }

        if (readings.Find(other => other != best && IsRival(other, best)) is { } rival && !(isOverruled && IsWidthSettled(best, rival)))
            best = IsWidthSettled(best, rival) ? WiderOf(best, rival) : throw Ambiguous(best, rival);
        return Checked(best);
    }

    // Nothing but hex bytes, a transaction to a line, as "decode" writes them. These are checked however little sense they make.
    private bool IsBareHex(LogReading reading) =>
        source.IsBare && reading is { Notation: { Radix: Radix.Hex, IsWide: false }, Framing: LogFraming.ByEntry }
        && 2 * Words.Count(word => word.IsLongBinary) <= Words.Count(word => word.Text.Length > 2)
        && !readings.Exists(other => other.Notation.IsWide && other.Sense.MakesSense
            && (other.Sense.Quality > reading.Sense.Quality || Words.Any(word => word.Text.Length > 4)));

    private static bool ClearlyBeats(LogReading one, LogReading other) =>
        one.Sense.MakesSense && one.Sense.Quality >= other.Sense.Quality && one.Sense.Evidence >= other.Sense.Evidence + ClearLead;

    // In "0xC0 10 20", the data may be hex or decimal.
    private static bool IsRadixRival(LogReading other, LogReading plain) => other.Notation is { Radix: Radix.Dec, IsReversed: false }
        && other.Sense.Evidence > 0 && other.Sense.Quality == plain.Sense.Quality;

    private bool IsRival(LogReading other, LogReading best)
    {
        if (!other.Sense.MakesSense)
            return best.Notation.IsReversed && !source.IsDecoded && other.Sense.Quality > 0 && other.Notation == best.Notation with { IsReversed = false } && !ClearlyBeats(best, other);
        if (best.Notation.IsReversed && !other.Notation.IsReversed && !source.IsDecoded)
            return !ClearlyBeats(best, other);
        return other.Sense.Evidence > best.Sense.Evidence || (other.Sense.Evidence == best.Sense.Evidence && other.Sense.Quality >= best.Sense.Quality);
    }

    // FFFFFF80 among single bytes is a negative char. Only FFFF and FFFFFFFF could as well be bytes run together.
    private bool IsWidthSettled(LogReading one, LogReading other) => one.Notation with { IsWide = other.Notation.IsWide } == other.Notation
        && Words.Any(word => word.Text.Length >= 8 && word.Text.Contains("FFFFFF", StringComparison.OrdinalIgnoreCase) && !word.Text.EndsWith("FF", StringComparison.OrdinalIgnoreCase));

    private static LogReading WiderOf(LogReading one, LogReading other) => one.Notation.IsWide ? one : other;

    private LogReading Checked(LogReading reading)
    {
        string part = options.Part is null ? "some part" : $"the {options.Part.Name}";
        const string Lost = "the framing is missing: the log does not show where STB rose to end each transaction";
        if (reading.Doubt is LogWord doubt)
        {
            throw InputException.AtLine(source.Name, doubt.Line, $"{Lost}, and more than one framing fits {part}: "
                + $"{doubt.Quoted} may be a command or data. {source.FramingAdvice}" + (options.Part is null ? $" {Setting.Chip} may settle it." : ""));
        }

        if (reading.Framing == LogFraming.Missing)
        {
            throw InputException.AtLine(source.Name, entries[0].Words[0].Line,
                $"{Lost}, and no framing of the bytes from {entries[0].Words[0].Quoted} on fits {options.Part?.Name.Insert(0, "the ") ?? "any part"}. {source.FramingAdvice}");
        }

        if (reading.Framing == LogFraming.ByEntry && StrayNumber(reading) is LogWord stray)
        {
            throw InputException.AtLine(source.Name, stray.Line, $"{stray.Quoted} is not written as the other bytes are, and may be "
                + "something else that was printed. Write it as they are, or start its line with #.");
        }

        return reading;
    }

    // A number alone on a line among bytes: "1234" where bytes have spaces between them, or "1" and "2" where they have two digits.
    private LogWord? StrayNumber(LogReading reading)
    {
        if (reading.Notation is not { Radix: Radix.Hex, IsWide: false } || source.IsDecoded)
            return null;
        List<LogTransaction> lone = reading.Transactions.FindAll(each => each.Entry.Words is [{ StatesRadix: false }]);
        LogTransaction? packed = lone.Find(each => each.Bytes.Length > 1 && !CommandSense.IsTelling(each.Bytes[0]));
        if (packed is not null && entries.Exists(entry => entry.Words.Count > 2 && entry.Words.TrueForAll(word => word.Text.Length <= 2)))
            return packed.Entry.Words[0];
        List<LogWord> digits = [.. lone.Select(each => each.Entry.Words[0]).Where(word => word.Text.Length == 1)];
        if (digits.Count > 0 && lone.Find(each => each.Bytes.Length > 1) is { } unpadded)
            return unpadded.Entry.Words[0];
        bool isPadded = Words.Any(word => word.Text is ['0', _]);
        return isPadded && (digits.DistinctBy(word => word.Text).Count() > 1 || digits.Exists(word => word.Text[0] > '3')) ? digits[^1] : null;
    }

    // The radix that makes the most commands of what it can read is the one that the damaged word was meant in.
    private InputException NoNotation()
    {
        Notation notation = Notation.Allowed(options).MaxBy(each => (
            CommandSense.Of(entries.Select(entry => each.Read(entry.Words[..1]))).Opened, Words.Count(word => each.Read([word]) is [_])));
        return NotAByte(source.Name, entries.First(entry => notation.Read(entry.Words) is null), notation);
    }

    private InputException NoSense(LogReading plain)
    {
        LogWord word = (plain.Transactions.Find(each => !CommandSense.IsCommand(each.Bytes[0])) ?? plain.Transactions[0]).Entry.Words[0];
        string option = source.IsDecoded ? Setting.BitOrder.With("lsb") : Setting.Radix.With(Value(plain.Notation.Radix));
        return InputException.AtLine(source.Name, word.Line, $"{word.Quoted} is not a command of these chips, and no radix or bit order "
            + $"makes commands of the log. It may be another device's. To check it as it stands, give {option}.");
    }

    private InputException Ambiguous(LogReading one, LogReading other)
    {
        Checked(one);
        Checked(other);
        (one, other) = readings.IndexOf(one) < readings.IndexOf(other) ? (one, other) : (other, one);
        LogWord word = Words.FirstOrDefault(word => Hex(one, word) != Hex(other, word), entries[0].Words[0]);
        List<string> choices = [];
        if (one.Notation.Radix != other.Notation.Radix)
            choices.Add($"{Setting.Radix.With(Value(one.Notation.Radix))} or {Setting.Radix.With(Value(other.Notation.Radix))}");
        if (one.Notation.IsReversed != other.Notation.IsReversed)
            choices.Add($"{Setting.BitOrder.With("lsb")} if the log has the chip's bit order, or {Setting.BitOrder.With("msb")} if its bits are reversed");
        return InputException.AtLine(source.Name, word.Line, Invariant($"{word.Quoted} may be {Hex(one, word)} or {Hex(other, word)} in hex, and the log makes sense both ways. ")
            + (choices.Count > 0 ? $"Give {string.Join("; and ", choices)}." : "Print each byte as two hex digits, with a space after it."));
    }

    private static string Hex(LogReading reading, LogWord word) => string.Join(' ', reading.Notation.Read([word])!.Take(8).Select(value => $"{value:X2}"));

    private static string Value(Radix radix) => radix.ToString().ToLowerInvariant();
}
