using System.Text.RegularExpressions;

namespace Htm16xx.Sim.Captures.Logs.Printed;

/// <summary>
/// Python bytes that hold text and not the traffic itself: <c>b'c03f'</c> from <c>hexlify</c>, or <c>b'C0 3F\r\n'</c> from a serial port.
/// </summary>
internal static partial class QuotedText
{
    /// <summary>One such literal can be chance, as <c>b'ff'</c> is two fours on the panel. So nearly all must be, and not alike.</summary>
    public static bool Fills(List<SourceLine> lines)
    {
        const double NearlyAll = 0.8;
        List<string> quoting = [.. lines.Select(line => line.Text).Where(text => text.Contains("b'", StringComparison.Ordinal))];
        List<string> literals = [.. quoting.Select(text => Literal().Match(text).Value).Where(literal => literal.Length > 0)];
        return literals.Count >= NearlyAll * quoting.Count && literals.Distinct().Count() > 1;
    }

    /// <summary>The line with the text in place of its literal. A read that timed out gives an empty one.</summary>
    public static SourceLine Unquote(SourceLine line) =>
        line with { Text = Literal().Replace(line.Text, match => match.Groups["text"].Value.Replace(@"\t", " ")) };

    [GeneratedRegex(@"\bb'(?:(?<text>[0-9A-Fa-f]{2}(?:[ :,-]?[0-9A-Fa-f]{2})*)|(?<text>(?:[^'\\]|\\t)*)(?:\\r)?\\n)?'")]
    private static partial Regex Literal();
}
