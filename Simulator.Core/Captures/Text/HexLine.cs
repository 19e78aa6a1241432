using System.Buffers;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>One line of a hex log: <c>C0 3F 06</c>, <c>0xc0, 0x3f, 0x6</c> or <c>C03F06</c>, perhaps with a comment after it.</summary>
internal static class HexLine
{
    private static readonly SearchValues<byte> Digits = SearchValues.Create("0123456789ABCDEFabcdef"u8);
    private static readonly SearchValues<byte> Gaps = SearchValues.Create(" \t\x1A\u00A0,;\"[]{}"u8);

    /// <summary>Adds the line's bytes, and returns the first word that is not hex, or nothing.</summary>
    public static ReadOnlySpan<byte> Parse(ReadOnlySpan<byte> line, List<byte> bytes)
    {
        line = WithoutComment(line);

        // The Arduino serial monitor's stamp: "14:06:09.197 -> ".
        if (line is [_, _, (byte)':', ..] && line.IndexOf("->"u8) is > 0 and int arrow)
            line = line[(arrow + 2)..];
        foreach (Range range in line.SplitAny(Gaps))
        {
            ReadOnlySpan<byte> word = line[range], digits = WithoutPrefix(word);
            if (word.IsEmpty)
                continue;
            if (digits.IsEmpty || digits.ContainsAnyExcept(Digits) || (digits.Length > 1 && digits.Length % 2 != 0))
                return word;
            for (int i = 0; i < digits.Length; i += 2)
                bytes.Add((byte)(digits.Length == 1 ? ValueOf(digits[0]) : ValueOf(digits[i]) << 4 | ValueOf(digits[i + 1])));
        }

        return [];
    }

    /// <summary>The line less a last word that stops in the middle of a byte.</summary>
    public static ReadOnlySpan<byte> WholeBytes(ReadOnlySpan<byte> line)
    {
        int lastWord = line.LastIndexOfAny(Gaps) + 1;
        ReadOnlySpan<byte> digits = WithoutPrefix(line[lastWord..]);
        bool isCut = lastWord < line.Length && WithoutComment(line).Length == line.Length
            && !digits.ContainsAnyExcept(Digits) && (digits.IsEmpty || digits.Length % 2 != 0);
        return !isCut ? line : digits.Length > 1 ? line[..^1] : line[..lastWord];
    }

    public static int ValueOf(byte digit) => digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;

    private static ReadOnlySpan<byte> WithoutPrefix(ReadOnlySpan<byte> word) =>
        word is [(byte)'0', (byte)'x' or (byte)'X', ..] ? word[2..] : word;

    private static ReadOnlySpan<byte> WithoutComment(ReadOnlySpan<byte> line)
    {
        if (line.IndexOf((byte)'#') is >= 0 and int hash)
            line = line[..hash];
        if (line.IndexOf("//"u8) is >= 0 and int slashes)
            line = line[..slashes];

        // A semicolon with a space before it starts a comment; one without separates cells.
        return line.IndexOf(" ;"u8) is >= 0 and int semicolon ? line[..semicolon] : line;
    }
}
