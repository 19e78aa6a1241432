using System.Buffers;
using System.Text.RegularExpressions;

namespace Htm16xx.Sim.Captures.Logs.Printed;

/// <summary>Takes a printed line apart into stamps, words, punctuation and numbers. It does not decide which numbers are bytes.</summary>
internal sealed partial class LineScanner
{
    /// <summary>The stump where a list was shortened.</summary>
    public const string Ellipsis = "...";

    private const char Escape = '\u001B';
    private const char PrintedEscape = '\u241B';
    private const int BitsPerByte = 8;

    private static readonly SearchValues<char> ColourCode = SearchValues.Create("0123456789;");

    private readonly SourceLine line;
    private readonly string text;
    private readonly List<Field> fields = [];
    private Dictionary<int, LogWord>? stumps;
    private Stamp? stamp;
    private string label = "";
    private string marks = "";
    private bool isInField;
    private int at;

    private LineScanner(SourceLine line)
    {
        this.line = line;
        text = line.Text.AsSpan().TrimEnd() is [.., ' ' or '=' or ':', '1'] ? Strobed().Replace(line.Text, " ${bytes}") : line.Text;
    }

    private ReadOnlySpan<char> Rest => text.AsSpan(at);

    public static LogLine Scan(SourceLine line) => new LineScanner(line).Scan();

    /// <summary>Whether a character parts numbers and means nothing else.</summary>
    public static bool IsGap(char c) => c is ' ' or ',' or ';' or '"' or '\'' or '\0' or '\u001A' or '\uFEFF' || char.IsWhiteSpace(c);

    // Line noise counts as a letter, so that it spoils the word that it falls in.
    private static bool IsLetter(char c) =>
        char.IsAsciiLetterOrDigit(c) || c is '_' or '?' or '\uFFFD' || (c < ' ' && c != Escape && !IsGap(c));

    private static bool IsForeignLetter(char c) => !char.IsAscii(c) && char.IsLetter(c);

    // Such as 3G, 4O or 19x2: it stays among the numbers, to be refused there, and does not turn its line into chatter.
    private static bool IsDamagedNumber(string word) =>
        word is ['0', 'x' or 'X', ..] || (word.Length > 1 && !word.Contains('.') && word.Count(char.IsAsciiDigit) == word.Length - 1);

    // "STB=0 C0 3F STB=1": the levels are not bytes.
    [GeneratedRegex(@"\b(?<pin>STB|stb|CS|cs|SS|ss)[ =:]{1,3}0\b(?<bytes>.{1,1000})\b\k<pin>[ =:]{1,3}1\s*$")]
    private static partial Regex Strobed();

    private LogLine Scan()
    {
        while (at < text.Length && !StartsComment())
        {
            char c = text[at];
            if (IsGap(c) || JoinsNumbers())
                at++;
            else if (StartsPlainByte())
                ReadPlainByte();
            else if (AsideLength() is > 0 and int aside)
                at += aside;
            else if (Rest is ['b', '\'' or '"', ..] && !isInField && (at == 0 || text[at - 1] != text[at + 1]))
                ReadPythonBytes();
            else if (IsLetter(c) || IsForeignLetter(c) || Rest is ['$', _, ..] or ['\\', 'x', ..] || StartsNegative())
                ReadWord();
            else
                ReadMark();
        }

        return new LogLine(line, fields, label, stamp) { Stumps = stumps };
    }

    // A semicolon with a space before it starts a comment; one without parts cells. "TX #3:" is a count.
    private bool StartsComment() => Rest switch
    {
        ['#', >= '0' and <= '9', ..] => isInField,
        ['#', ..] or ['/', '/', ..] or [' ', ';', ..] or ['`', '`', '`', ..] => true,
        [';', ..] => at == 0,
        _ => false,
    };

    // C0:3F:06, C0-3F-06 or C0.3F.06.
    private bool JoinsNumbers() => isInField && Rest is [':' or '-' or '.' or '|' or '/', var next, ..]
        && char.IsAsciiLetterOrDigit(text[at - 1]) && char.IsAsciiHexDigit(next) && LogWord.IsNumber(text[(at + 1)..WordEnd(at + 1)]);

    private bool StartsNegative() =>
        Rest is ['-', >= '1' and <= '9', ..] && (at == 0 || IsGap(text[at - 1]) || text[at - 1] is '[' or '(' or '{' or '=');

    // A terminal's colour code, a C comment, or the column of characters that ends a line of a hex dump.
    private int AsideLength()
    {
        if (Rest is [Escape or PrintedEscape, '[', .. var code])
            return code.IndexOfAnyExcept(ColourCode) is >= 0 and int end ? end + 3 : Rest.Length;
        if (Rest is ['/', '*', ..])
            return Rest.IndexOf("*/") is >= 0 and int close ? close + 2 : Rest.Length;
        bool isDumpColumn = isInField && Rest.TrimEnd() is ['|', .. var shown, '|'] && shown.Length == fields[^1].Words.Count;
        return isDumpColumn ? Rest.Length : 0;
    }

    private int WordEnd(int start)
    {
        int end = start + (text.AsSpan(start) is ['8', '\'', 'h' or 'b' or 'd', _, ..] ? 2 : 1);
        bool isForeign = IsForeignLetter(text[start]);
        bool isPrefixed = text.AsSpan(start) is ['0', 'x', ..];
        while (end < text.Length && (isForeign ? IsForeignLetter(text[end]) : IsLetter(text[end]))
            && !(isPrefixed && text.AsSpan(end) is ['0', 'x', ..]))
        {
            end++;
        }

        return end;
    }

    // 192.168.1.5 and v1.0.3 are one word each, and no number; C0.3F.06 is three.
    private int DottedEnd(int start)
    {
        int first = WordEnd(start);
        int end = first;
        bool isBytes = first - start == 2;
        while (text.AsSpan(end) is ['.', var next, ..] && char.IsAsciiLetterOrDigit(next))
        {
            int partEnd = WordEnd(end + 1);
            isBytes &= partEnd - end == ".C0".Length;
            end = partEnd;
        }

        return isBytes && LogWord.IsNumber(text[start..first]) ? first : end;
    }

    // Most words are two hex digits in the middle of a list, and nothing else need be tried.
    private bool StartsPlainByte() =>
        isInField && Rest is [var high, var low, ' ', <= 'f', ..] and not [_, _, _, 'b' or 'B', 'y' or 'Y', ..]
        && char.IsAsciiHexDigit(high) && char.IsAsciiHexDigit(low);

    private void ReadPlainByte()
    {
        AddNumber(new LogWord(text.Substring(at, 2), line.Number));
        at += 2;
    }

    private void ReadWord()
    {
        bool isJoined = isInField && !IsGap(text[at - 1]);
        if (!isJoined && char.IsAsciiDigit(text[at]) && StampSyntax.Read(text, at, out Stamp? time) is > 0 and int length)
        {
            stamp ??= time;
            isInField = false;
            at += length;
            return;
        }

        int start = at;
        at = isJoined ? WordEnd(start) : DottedEnd(start);
        string word = text[start..at];
        var number = new LogWord(word, line.Number);
        if (isInField && (IsLength(number) || SpellsOutBits(number)))
            isInField = false;
        if (LogWord.IsNumber(word) ? !SpellsWord(word) : IsDamagedNumber(word) && !EndsLabel())
            AddNumber(number);
        else
            AddToLabel(word);
    }

    // The 3 of "C0 3F 06  3 bytes", which may or may not count the command. Another number there may be a byte.
    private bool IsLength(LogWord word)
    {
        if (!word.IsAllDigits || !Rest.StartsWith(" byte", StringComparison.OrdinalIgnoreCase))
            return false;
        List<LogWord> before = fields[^1].Words;
        int runTogether = before is [LogWord only] ? only.Digits.Length / 2 : 0;
        if (before.Count - Column.ValueOf(word) is not (0 or 1) && Column.ValueOf(word) != runTogether)
            (stumps ??= [])[fields.Count - 1] = word;
        return true;
    }

    // "C0 11000000" is one byte twice, not five.
    private bool SpellsOutBits(LogWord word) => fields[^1] is { IsLone: true, First: { Digits.Length: <= 3 } first }
        && word.Digits.Length == BitsPerByte && new Notation(Radix.Bin).Read([word]) is [byte value]
        && (new Notation(Radix.Hex).First(first) == value || new Notation(Radix.Dec).First(first) == value);

    private bool EndsLabel() => !isInField && Rest is [':' or '=' or '>' or ']', ..];

    // Hex digits alone make "added", "ADC:", "a byte" and the log levels "[D]" and "E (1200)".
    private bool SpellsWord(string word)
    {
        if (word.Length == 2 || word.AsSpan().ContainsAnyInRange('0', '9') || word[0] is '$' or '\\' || word[^1] is 'h' or 'H')
            return false;
        bool isLogLevel = word.Length == 1 && Rest.Contains(':')
            && Rest is ['/', ..] or [' ', '(', >= '0' and <= '9', ..] or [']', '[' or ' ', >= 'A', ..];
        bool isArticle = !isInField && (word == "a" || (word == "A" && at == 1))
            && Rest is [' ', _, _, _, ..] && !Rest[1..4].ContainsAnyExceptInRange('a', 'z');
        return isLogLevel || isArticle || (EndsLabel() && Rest[0] != ']') || (word.Length > 1 && word.Length % 2 != 0 && !isInField);
    }

    private void AddNumber(LogWord word)
    {
        if (!isInField)
        {
            // A prompt such as ">" tells its lines from bare numbers, as a word would.
            bool isPrompt = fields.Count == 0 && label.Length == 0 && stamp is null;
            fields.Add(new Field(isPrompt ? marks.Trim("[{(".ToCharArray()) : label, marks, []));
            label = "";
            marks = "";
            isInField = true;
        }

        fields[^1].Words.Add(word);
    }

    private void AddToLabel(string word)
    {
        const int LongestLabel = 200;
        string lower = word.ToLowerInvariant();
        bool isPlainWord = word.All(char.IsLetter) && (word.Length > 2 || lower is "ok" or "on" or "to" or "at" or "in" or "is" or "of");
        if (isInField && !isPlainWord && Rest is not [':' or '=', ..])
            (stumps ??= [])[fields.Count - 1] = new LogWord(word, line.Number);

        // byte0, byte1 and so on are one label.
        string stem = lower.TrimEnd("0123456789".ToCharArray());
        lower = LabelWords.NamesData(stem) ? stem : lower;
        if (label.Length < LongestLabel)
            label = label.Length == 0 ? lower : $"{label} {lower}";
        marks = "";
        isInField = false;
    }

    private void ReadMark()
    {
        const int MostMarks = 8;
        if (isInField && Rest is ['.', '.', ..] or ['\u2026', ..])
            (stumps ??= [])[fields.Count - 1] = new LogWord(Ellipsis, line.Number);
        marks = (marks.Length < MostMarks ? marks : marks[1..]) + text[at++];
        isInField = false;
    }

    private void ReadPythonBytes()
    {
        List<LogWord> words = [];
        at += PythonBytes.Read(Rest, line.Number, words);
        words.ForEach(AddNumber);
    }
}
