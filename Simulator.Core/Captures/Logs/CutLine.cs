using Htm16xx.Sim.Captures.Logs.Printed;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>A last line with no line end may stop in the middle of a byte.</summary>
internal static class CutLine
{
    private const int HexDigits = 2;
    private const int BinaryDigits = 8;

    /// <summary>The line less such a byte. Only a log whose bytes all have one width shows that a shorter one was cut.</summary>
    public static SourceLine WholeBytes(SourceLine line, IEnumerable<SourceLine> before)
    {
        const int LinesCompared = 64;
        List<LogWord> words = [.. before.TakeLast(LinesCompared).Append(line).Select(LineScanner.Scan)
            .Where(each => each.Fields.Count > 0 && each.Tail.Length == 0).SelectMany(each => each.Fields[^1].Words)];
        if (words.Count < 2 || words[^1].Line != line.Number || !line.Text.EndsWith(words[^1].Text, StringComparison.Ordinal))
            return line;
        int[] lengths = [.. words.Select(word => word.Digits.Length)];
        int last = lengths[^1];
        int width = lengths[..^1].All(length => length == BinaryDigits) ? BinaryDigits : HexDigits;
        bool isPadded = lengths[..^1].All(length => length % width == 0) && !(words[^1].IsAllDigits && last == 3);
        if (last > 0 && (!isPadded || last % width == 0 || (width == BinaryDigits && last > width)))
            return line;
        return line with { Text = line.Text[..^(last > width ? last % width : words[^1].Text.Length)] };
    }
}
