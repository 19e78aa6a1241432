using System.Globalization;

namespace Htm16xx.Sim.Captures.Logs.Printed;

/// <summary>Bytes as Python shows them: <c>b'\xc0?\x06'</c>.</summary>
internal static class PythonBytes
{
    /// <summary>Adds a word for each byte and returns the literal's length. A damaged one ends in a word that is no number.</summary>
    public static int Read(ReadOnlySpan<char> text, long line, List<LogWord> words)
    {
        char quote = text[1];
        int at = 2;
        while (at < text.Length && text[at] != quote && ReadOne(text[at..], out byte value) is > 0 and int length)
        {
            words.Add(LogWord.Of(value, line));
            at += length;
        }

        if (at < text.Length && text[at] == quote)
            return at + 1;
        words.Add(new LogWord(text.ToString(), line));
        return text.Length;
    }

    /// <summary>The length of the character or escape that the text starts with, or 0 if it is neither.</summary>
    public static int ReadOne(ReadOnlySpan<char> text, out byte value)
    {
        if (text is ['\\', 'x', _, _, ..])
            return byte.TryParse(text[2..4], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out value) ? 4 : 0;
        (char meant, int length) = text switch
        {
            ['\\', '0', ..] => ('\0', 2),
            ['\\', 't', ..] => ('\t', 2),
            ['\\', 'n', ..] => ('\n', 2),
            ['\\', 'r', ..] => ('\r', 2),
            ['\\', '\\' or '\'' or '"', ..] => (text[1], 2),
            [>= ' ' and <= '~' and not '\\', ..] => (text[0], 1),
            _ => ('\0', 0),
        };
        value = (byte)meant;
        return length;
    }
}
