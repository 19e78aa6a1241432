using System.Globalization;
using System.Text;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Vectors;

/// <summary>The words of one line, taken from left to right. Its errors give the cause; the reader of the file adds the place.</summary>
internal sealed class Words
{
    public const int MaxRepeat = 4096;

    private const int MaxLength = 65_536;
    private const int LongestQuoted = 60;

    // Word processors turn straight quotes into curly ones.
    private const string Quotes = "\"\u201c\u201d";

    private readonly string file;
    private readonly int lineEnd;

    // Where the next word is in the file, with any quotes, and its text if it has them.
    private int start;
    private int end;
    private string? unquoted;

    /// <param name="file">The whole text.</param>
    /// <param name="line">Where the line is in it.</param>
    public Words(string file, Range line)
    {
        if (file.AsSpan(line).TrimStart().Length > MaxLength)
            throw new InputException($"the line is longer than the limit of {MaxLength} characters. Split it.");
        this.file = file;
        end = line.Start.Value;
        lineEnd = line.End.Value;
        Advance();

        // A quote that is not closed is the line's first fault, wherever it stands.
        if (file.AsSpan(line).ContainsAny(Quotes))
            _ = Rest.Count();
    }

    public bool AtEnd => start == end;

    public ReadOnlySpan<char> Peek => unquoted ?? file.AsSpan(start, end - start);

    /// <summary>The words not yet taken.</summary>
    public IEnumerable<string> Rest
    {
        get
        {
            for (var ahead = (Words)MemberwiseClone(); !ahead.AtEnd; ahead.Advance())
                yield return ahead.Peek.ToString();
        }
    }

    /// <summary>The text as one word.</summary>
    public static string Quote(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public static InputException Refuse(ReadOnlySpan<char> word, string wanted, string hint = "") =>
        new($"'{(word.Length > LongestQuoted ? $"{word[..LongestQuoted]}..." : word)}' is not expected here.{hint} Write {wanted}.");

    public string Take(string wanted) => TakeSpan(wanted).ToString();

    public ReadOnlySpan<char> TakeSpan(string wanted)
    {
        if (AtEnd)
            throw new InputException($"the line ends too soon. Add {wanted}.");
        ReadOnlySpan<char> word = Peek;
        Advance();
        return word;
    }

    public bool NextIs(string keyword) => Peek.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    public bool TakeIf(string keyword)
    {
        bool isThere = NextIs(keyword);
        if (isThere)
            Advance();
        return isThere;
    }

    /// <summary>One of some keywords, as it is spelt in the list.</summary>
    public string Choice(params ReadOnlySpan<string> keywords)
    {
        foreach (string keyword in keywords)
        {
            if (TakeIf(keyword))
                return keyword;
        }

        string wanted = keywords.Length == 1 ? keywords[0] : $"one of: {string.Join(", ", keywords)}";
        string word = Take(wanted);
        throw Refuse(word, wanted, Spelling.Suggest(word, keywords.ToArray()));
    }

    /// <summary>The rest of the line, which is at least one item.</summary>
    public List<T> Each<T>(Func<T> item)
    {
        List<T> items = [item()];
        while (!AtEnd)
            items.Add(item());
        return items;
    }

    public void End()
    {
        if (!AtEnd)
            throw Refuse(Peek, "one statement a line, text with spaces in \"quotes\", and # before a comment");
    }

    public int Integer(int least, int most)
    {
        string wanted = $"a number from {least} to {most}", word = Take(wanted);
        return int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most
            ? value
            : throw Refuse(word, wanted);
    }

    public bool Level() => Choice("0", "1", "low", "high") is "1" or "high";

    /// <summary>A number and its unit, which may stand apart.</summary>
    public string Amount(string wanted)
    {
        string word = Take(wanted);
        bool hasUnitApart = word is [.., >= '0' and <= '9'] && Peek.ToString().ToLowerInvariant()
            is "ps" or "ns" or "us" or "\u00b5s" or "\u03bcs" or "ms" or "s" or "min" or "h"
            or "hz" or "khz" or "mhz" or "ghz" or "v" or "mv" or "%";
        return hasUnitApart ? word + Take(wanted) : word;
    }

    public SimTime Time() => TimeUpTo(SimTime.Limit, "a time of at most 50 days with its unit, such as 400ns or 2.5ms");

    public SimTime ShortTime() => TimeUpTo(SimTime.FromSeconds(1), "a time of at most 1s with its unit, such as 400ns or 2.5ms");

    public long Frequency(long least = 1, long most = SimTime.PerSecond)
    {
        string wanted = $"a frequency from {Quantity.Frequency(least)} to {Quantity.Frequency(most)}, such as 250kHz";
        string word = Amount(wanted);
        if (Quantity.FrequencyMeantBy(word, most) is string meant)
            throw Refuse(word, "the frequency with its unit", $" Did you mean {meant}?");
        return Quantity.TryParseFrequency(word, out long hertz) && hertz >= least && hertz <= most ? hertz : throw Refuse(word, wanted);
    }

    public double Volts(double least)
    {
        string wanted = FormattableString.Invariant($"a voltage from {least}V to 20V, such as 3.3V"), word = Amount(wanted);
        return Quantity.TryParseVolts(word, out double volts) && volts >= least && volts <= 20 ? volts : throw Refuse(word, wanted);
    }

    /// <summary>Hex as it is typed or pasted from C: <c>3F</c> or <c>0x3F,</c>.</summary>
    public static int Hex(ReadOnlySpan<char> word, int digits, string wanted)
    {
        ReadOnlySpan<char> text = word.TrimEnd(',');
        text = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? text[2..] : text;
        return text.Length <= digits && int.TryParse(text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw Refuse(word, wanted);
    }

    /// <summary>A word that may be repeated, as in <c>00*16</c>.</summary>
    public ReadOnlySpan<char> Repeated(string wanted, out int count)
    {
        ReadOnlySpan<char> word = TakeSpan(wanted);
        int star = word.IndexOf('*');
        count = 1;
        if (star < 0 || star != word.LastIndexOf('*'))
            return word;
        bool isNumber = int.TryParse(word[(star + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out count);
        return isNumber && count is >= 1 and <= MaxRepeat
            ? word[..star]
            : throw Refuse(word, $"a byte and a count from 1 to {MaxRepeat}, such as 00*16");
    }

    private static bool IsQuote(char c) => c == Quotes[0] || c == Quotes[1] || c == Quotes[2];

    private SimTime TimeUpTo(SimTime most, string wanted)
    {
        string word = Amount(wanted);
        return Quantity.TryParseTime(word, out SimTime time) && time >= SimTime.Zero && time <= most ? time : throw Refuse(word, wanted);
    }

    private void Advance()
    {
        ReadOnlySpan<char> line = file.AsSpan(0, lineEnd);
        int at = end;
        while (at < line.Length && char.IsWhiteSpace(line[at]))
            at++;
        start = at;
        unquoted = null;
        if (at < line.Length && IsQuote(line[at]))
        {
            end = at + ReadQuoted(line[at..]);
            return;
        }

        // The first test alone settles nearly every character.
        while (at < line.Length && (line[at] is > '#' and <= '~' || !(char.IsWhiteSpace(line[at]) || line[at] == '#')))
            at++;
        end = at;
    }

    // Returns how much of the line the word takes.
    private int ReadQuoted(ReadOnlySpan<char> line)
    {
        var text = new StringBuilder();
        for (int i = 1; i < line.Length; i++)
        {
            if (line[i..].StartsWith("\"\""))
            {
                i++;
            }
            else if (IsQuote(line[i]))
            {
                unquoted = text.ToString();
                return i + 1;
            }

            text.Append(line[i]);
        }

        throw new InputException("a quote is not closed. Add a \" at the end of the text.");
    }
}
