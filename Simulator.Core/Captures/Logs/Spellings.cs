namespace Htm16xx.Sim.Captures.Logs;

/// <summary>What the way that a log's numbers are spelled says about their notation, whatever commands they make.</summary>
internal sealed class Spellings
{
    private const int HexDigitsPerByte = 2;

    private readonly List<LogEntry> entries;
    private readonly List<LogWord> longWords;
    private readonly bool isPadded;

    public Spellings(List<LogEntry> entries)
    {
        this.entries = entries;
        longWords = [.. entries.SelectMany(entry => entry.Words).Where(IsLong)];
        isPadded = entries.Exists(entry => entry.Words.Exists(word => word.Text is ['0', >= '0' and <= '9']));
    }

    public bool LookBinary => 2 * longWords.Count(word => !word.Digits.ContainsAnyExcept('0', '1')) > longWords.Count;

    /// <summary>Whether every word is four binary digits, as in <c>1100 0000</c>.</summary>
    public bool AreNibbles =>
        entries.TrueForAll(entry => entry.Words.Count % 2 == 0 && entry.Words.TrueForAll(word => word.Text.Length == 4)) && LookBinary;

    /// <summary>Whether the only long words are like <c>FFFFFFC0</c>, which is how a negative char prints as an int.</summary>
    public bool MayBeSignExtended =>
        longWords.Count > 0 && longWords.TrueForAll(word => word.Digits.StartsWith("FFFFFF", StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether a notation is worth trying.</summary>
    public bool Allow(Notation notation, bool isRadixGiven)
    {
        if (notation.IsWide)
            return longWords.Exists(word => word.Digits.Length > 3);

        // FFFFFFFF alone could as well be four bytes run together.
        if (MayBeSignExtended && longWords.Exists(word => word.Digits.ContainsAnyExcept('F', 'f')))
            return false;

        // %02d is rare, and so beside 06 a word such as 10 is hex unless it cannot be.
        return isRadixGiven || notation.Radix == Radix.Hex || !isPadded || longWords.Exists(word => !word.StatesRadix);
    }

    /// <summary>
    /// A number alone on a line that is unlike the hex bytes around it: <c>1234</c> where bytes have spaces between them, or <c>7</c>
    /// where they have two digits. Bytes run together beside a byte of one digit may lack their zeros too.
    /// </summary>
    public LogWord? StrayIn(LogReading reading)
    {
        List<LogTransaction> lone = reading.Transactions.FindAll(each => each.Entry.Words is [{ StatesRadix: false }]);
        List<LogWord> digits = [.. lone.Select(each => each.Entry.Words[0]).Where(word => word.Text.Length == 1)];
        bool hasSpacedBytes = entries.Exists(entry => entry.Words.Count > 2);
        if (lone.Find(each => each.Bytes.Length > 1 && (digits.Count > 0 || (hasSpacedBytes && !CommandSense.IsTelling(each.Bytes[0]))))
            is { } packed)
        {
            return packed.Entry.Words[0];
        }

        // One mode command typed without its zero is no cause for doubt.
        bool isOneMode = digits.TrueForAll(word => word.Text == digits[0].Text && word.Text[0] <= '3');
        return isPadded && !isOneMode ? digits[^1] : null;
    }

    private static bool IsLong(LogWord word) => word.Text.Length > HexDigitsPerByte && word.Digits.Length > HexDigitsPerByte;
}
