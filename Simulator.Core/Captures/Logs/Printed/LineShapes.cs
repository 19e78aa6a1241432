using System.Text.RegularExpressions;

namespace Htm16xx.Sim.Captures.Logs.Printed;

/// <summary>What a line's punctuation says about its bytes, beyond the fields that it is cut into.</summary>
internal static partial class LineShapes
{
    /// <summary>Whether it stops in the middle of a list, as <c>[192, 63,</c> does.</summary>
    public static bool LeavesListOpen(SourceLine line, bool wasOpen)
    {
        ReadOnlySpan<char> text = line.Text.AsSpan().TrimEnd();
        int bracket = text.LastIndexOfAny('[', ']');
        return text.EndsWith(',') && (bracket < 0 ? wasOpen : text[bracket] == '[');
    }

    /// <summary>Why its bytes cannot be read, if its form would lose some. Null otherwise.</summary>
    public static string? Loss(SourceLine line, bool readsHashedLines)
    {
        if (readsHashedLines && HashedBytes().Match(line.Text) is { Success: true } hashed)
            return $"'{hashed.Groups["word"].Value}' may be a byte or a comment. Print the bytes without #.";
        if (line.Text.Contains("42", StringComparison.Ordinal) && KeysAsOneNumber().Match(line.Text) is { Success: true } keys)
            return $"'{keys.Groups["word"].Value}' does not show in which order the key bytes came. Print each by itself.";
        return null;
    }

    [GeneratedRegex(@"^\s*#[0-9A-Fa-f]{2}[ ,]+(?<word>#[0-9A-Fa-f]{2})\b")]
    private static partial Regex HashedBytes();

    [GeneratedRegex(@"^[^#]*\b(0x)?42 ?(=|->|=>) ?(?<word>0x[0-9A-Fa-f]{8})\b")]
    private static partial Regex KeysAsOneNumber();
}
