using System.Buffers;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>Lines exactly as <c>decode</c> writes them, such as <c>C0 3F 06</c>. They leave little to work out, and can be many.</summary>
internal static class PlainHex
{
    private const int Digits = 2;
    private const int Pitch = Digits + 1;

    private static readonly SearchValues<byte> HexDigits = SearchValues.Create("0123456789ABCDEFabcdef"u8);

    /// <summary>Whether every line that has ended is one.</summary>
    public static bool Fills(ReadOnlySpan<byte> text)
    {
        text = text[..(text.LastIndexOf((byte)'\n') + 1)];
        while (text is [var high, var low, .. var rest] && HexDigits.Contains(high) && HexDigits.Contains(low))
        {
            if (rest is not ([(byte)' ' or (byte)'\n', ..] or [(byte)'\r', (byte)'\n', ..]))
                return false;
            text = rest[(rest[0] == '\r' ? 2 : 1)..];
        }

        return text.IsEmpty;
    }

    /// <summary>Null for any other line.</summary>
    public static LogTransaction? Read(SourceLine line)
    {
        string text = line.Text;
        if (text.Length % Pitch != Digits)
            return null;
        byte[] bytes = new byte[(text.Length + 1) / Pitch];
        for (int at = 0; at < text.Length; at += Pitch)
        {
            if ((at > 0 && text[at - 1] != ' ') || !Notation.TryReadPair(text[at], text[at + 1], out bytes[at / Pitch]))
                return null;
        }

        // Only the first word is kept, for messages to name the line by.
        return new LogTransaction(bytes, new LogEntry([new LogWord(text[..Digits], line.Number)], null));
    }
}
