using System.Globalization;
using System.Text;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>One <c>$var</c>. Its text holds the file's bytes, one to a character, until the encoding is known.</summary>
internal readonly record struct VcdVariable(bool HasLevels, int Width, string Identifier, string Scope, string Reference);

/// <summary>A VCD's declarations, up to <c>$enddefinitions</c>.</summary>
internal sealed class VcdHeader
{
    /// <summary>The comment in a dump of an input that had no times.</summary>
    public const string MadeUpTimes = "The input had no times, so those of the bus are made up";

    private readonly TextWindow text;
    private readonly Stack<string> scopes = new([""]);
    private long namesLength;

    private VcdHeader(TextWindow text) => this.text = text;

    public List<VcdVariable> Variables { get; } = [];

    /// <summary>The timescale in picoseconds, or null if the file has none.</summary>
    public decimal? Timescale { get; private set; }

    public StatedRate Rate { get; private set; }

    /// <summary>The start of its version and comments, which may name the writer.</summary>
    public string Remarks { get; private set; } = "";

    /// <summary>Whether a comment says <see cref="MadeUpTimes"/>.</summary>
    public bool IsUntimed { get; private set; }

    /// <summary>Where the first line that opens with a header keyword starts, or -1.</summary>
    public static int FindStart(ReadOnlySpan<byte> start)
    {
        for (int at = 0; start[at..].IndexOf((byte)'$') is >= 0 and int skip; at++)
        {
            at += skip;
            ReadOnlySpan<byte> rest = start[at..Math.Min(start.Length, at + 12)];
            int length = rest.IndexOfAny(" \t\r\n"u8);
            if (length > 0 && start[..at].TrimEnd(" \t"u8) is [] or [.., (byte)'\n' or (byte)'\r']
                && Keyword(rest[..length]) is "$date" or "$version" or "$comment" or "$timescale" or "$scope" or "$var")
            {
                return at;
            }
        }

        return -1;
    }

    public static VcdHeader Read(TextWindow text, int start)
    {
        var header = new VcdHeader(text) { Rate = StatedRate.In(Encoding.Latin1.GetString(text.Unread[..start])) };
        text.Advance(start);
        while (header.ReadDeclaration())
        {
        }

        return header;
    }

    private static string Keyword(ReadOnlySpan<byte> word) => Encoding.Latin1.GetString(word).ToLowerInvariant();

    // An extended dump may give a port's size as its range, [7:0].
    private static int? WidthIn(string size)
    {
        if (size is ['[', .. string range, ']'] && range.Split(':') is [string left, string right])
            return (Whole(left) - Whole(right)) is int difference and > int.MinValue and < int.MaxValue ? Math.Abs(difference) + 1 : null;
        return Whole(size);

        static int? Whole(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;
    }

    private bool ReadDeclaration()
    {
        ReadOnlySpan<byte> word = PeekWord();
        if (word[0] != '$')
        {
            if (TextLine.TryFind(text, 0, out TextLine line) && SigrokChatter.Is(line.In(text)))
            {
                text.Advance(line.Next);
                return true;
            }

            throw text.Error($"expected a VCD declaration such as $var, not {TextWindow.Quote(word)}. Export the capture again.");
        }

        string keyword = Keyword(word);
        if (keyword is "$dumpvars" or "$dumpports")
            return false;
        text.Advance(word.Length);
        List<string> words = keyword == "$end" ? [] : WordsToEnd(keyword);
        if (keyword is "$version" or "$comment" && Remarks.Length < TextLimits.VcdNameBytes)
            Remarks += $" {string.Join(' ', words)}";
        switch (keyword)
        {
            case "$comment":
                string comment = string.Join(' ', words);
                Rate = StatedRate.In(comment).Or(Rate);
                IsUntimed |= comment == MadeUpTimes;
                break;
            case "$timescale":
                Timescale = ParseTimescale(string.Concat(words));
                break;
            case "$scope":
                OpenScope(string.Join(' ', words.Skip(1)));
                break;
            case "$upscope" when scopes.Count > 1:
                scopes.Pop();
                break;
            case "$var":
                AddVariable(words);
                break;
        }

        return keyword != "$enddefinitions";
    }

    private ReadOnlySpan<byte> PeekWord()
    {
        while (true)
        {
            VcdWords.SkipSpace(text);
            if (text.Position > TextLimits.VcdHeaderBytes)
                throw text.Error($"the VCD header is larger than the limit of {TextLimits.VcdHeaderBytes >> 20} MB. Dump fewer signals.");
            ReadOnlySpan<byte> word = VcdWords.At(text, 0, out bool isEnded);
            if (isEnded || (text.AtEnd && Ascii.EqualsIgnoreCase(word, "$end"u8)))
                return word;
            if (text.AtEnd)
                throw text.Error("the file is cut off in its VCD header, before any samples. Export the capture again.");
            text.Fill();
        }
    }

    // Only the start of a long comment is kept.
    private List<string> WordsToEnd(string keyword)
    {
        List<string> words = [];
        bool isFreeText = keyword is not ("$var" or "$scope" or "$upscope" or "$timescale" or "$enddefinitions");
        for (int length = 0; ;)
        {
            ReadOnlySpan<byte> word = PeekWord();
            if (!isFreeText && (word.SequenceEqual("$var"u8) || word.SequenceEqual("$scope"u8) || word.SequenceEqual("$dumpvars"u8)))
                throw text.Error($"the {keyword} before this has no $end. Add it, or export the capture again.");
            text.Advance(word.Length);
            if (Ascii.EqualsIgnoreCase(word, "$end"u8))
                return words;
            length += word.Length;
            if (length <= TextLimits.VcdNameBytes)
                words.Add(Encoding.Latin1.GetString(word));
            else if (!isFreeText)
                throw NameTooLong();
        }
    }

    private decimal ParseTimescale(string written)
    {
        byte[] bytes = Encoding.Latin1.GetBytes(written);
        string plain = string.Concat(TextDecoding.Decode(bytes, null).Select(c => (char)TextDecoding.Plain(c))).ToLowerInvariant();
        int digits = plain.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        if (TimeUnit.PowerOf(plain[digits..].Trim()) is int power
            && decimal.TryParse(plain.AsSpan(0, digits), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            && number is >= 1e-15m and <= 1e12m && number * (decimal)Math.Pow(10, power) is >= 0.001m and <= 1e15m and decimal picoseconds)
        {
            return picoseconds;
        }

        throw text.Error($"{TextWindow.Quote(bytes)} is not a timescale. Write one such as $timescale 1 ns $end.");
    }

    private void OpenScope(string name)
    {
        if (scopes.Count > TextLimits.VcdScopeDepth)
            throw text.Error($"scopes are nested deeper than the limit of {TextLimits.VcdScopeDepth}. Dump only the bus's scope.");
        scopes.Push(name.Length == 0 ? scopes.Peek() : $"{scopes.Peek()}{name}.");
        if (scopes.Peek().Length > TextLimits.VcdNameBytes)
            throw NameTooLong();
    }

    private void AddVariable(List<string> words)
    {
        if (words.Count < 4 || WidthIn(words[1]) is not int width)
            throw text.Error("a $var needs a type, a width, an identifier and a name, as in $var wire 1 ! CLK $end.");
        string reference = string.Join(' ', words.Skip(3)).Replace(" [", "[", StringComparison.Ordinal).TrimStart('\\');
        if (words[1][0] == '[' && !reference.EndsWith(']'))
            reference += words[1];
        namesLength += scopes.Peek().Length + reference.Length + words[2].Length;
        if (Variables.Count == TextLimits.VcdVariables || namesLength > TextLimits.VcdAllNamesBytes)
        {
            throw text.Error($"there are more variables than the limit of {TextLimits.VcdVariables}, "
                + $"or of {TextLimits.VcdAllNamesBytes >> 20} MB of names. Dump only the bus's scope.");
        }

        bool hasLevels = width > 0
            && words[0].ToLowerInvariant() is not ("real" or "realtime" or "shortreal" or "real_parameter" or "string" or "event");
        Variables.Add(new VcdVariable(hasLevels, width, words[2], scopes.Peek(), reference));
    }

    private InputException NameTooLong() =>
        text.Error($"a name is longer than the limit of {TextLimits.VcdNameBytes} bytes. Look for a missing $end, or shorten it.");
}
