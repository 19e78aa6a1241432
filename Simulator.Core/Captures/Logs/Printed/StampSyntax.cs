using System.Globalization;
using System.Text.RegularExpressions;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Logs.Printed;

/// <summary>What can only be a date or a time: <c>2026-01-30</c>, <c>14:06:09.197</c>, <c>12.5</c> or <c>1000 ms</c>.</summary>
internal static partial class StampSyntax
{
    private const int SecondsPerMinute = 60;

    /// <summary>The length of the date or time that the text starts with, or 0. A date gives no stamp.</summary>
    public static int Read(string text, int start, out Stamp? stamp)
    {
        stamp = null;
        ReadOnlySpan<char> rest = text.AsSpan(start).TrimStart("0123456789");
        if (rest is not ([':' or '.' or '-' or '/', >= '0' and <= '9', ..] or [> 'f' and not 'x', ..] or [' ', > 'f', ..]))
            return 0;
        if (Date().Match(text, start) is { Success: true } date)
            return date.Length;
        if (Clock().Match(text, start) is { Success: true } clock)
        {
            double seconds = clock.Groups["whole"].Captures.Aggregate(0.0, (sum, part) => (sum * SecondsPerMinute) + Number(part.Value));
            stamp = new Stamp(seconds + Number("0." + clock.Groups["fraction"].Value + clock.Groups["micros"].Value), StampUnit.TimeOfDay);
            return clock.Length;
        }

        Match count = Count().Match(text, start);
        if (!count.Success)
            return 0;
        Group number = count.Groups["number"];
        int? power = TimeUnit.PowerOf(count.Groups["unit"].Value.Replace('\u00B5', 'u').Replace('\u03BC', 'u'));
        if (power is null && !number.ValueSpan.Contains('.'))
            return 0;
        stamp = new Stamp(Number(number.Value) * Math.Pow(10, (power ?? TimeUnit.Second) - TimeUnit.Second), StampUnit.Seconds);
        return power is null ? number.Length : count.Length;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"\G(?:(?:19|20)[0-9]{2}[-/.][0-9]{1,2}[-/.][0-9]{1,2}T?|[0-9]{1,2}[-/.][0-9]{1,2}[-/.](?:19|20)[0-9]{2}\b)")]
    private static partial Regex Date();

    // 42:00:00 is a key read, and so a clock with no fraction needs a real hour. Zephyr puts microseconds after a comma.
    [GeneratedRegex("""
        \G(?: (?<whole>[0-9]{1,4}):(?:(?<whole>[0-5][0-9]):)?(?<whole>[0-5][0-9])\.(?<fraction>[0-9]{1,9})(?:,(?<micros>[0-9]{3})(?=\]))?
            | (?<whole>[01]?[0-9]|2[0-3]):(?<whole>[0-5][0-9]):(?<whole>[0-5][0-9])(?:[,:](?<fraction>[0-9]{3})(?=[\s\]>]))? )
        (?:Z|[-+][0-9]{2}:?[0-9]{2}|\ ?[AP]M)? (?!\w|:\w)
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Clock();

    [GeneratedRegex(@"\G(?<number>[0-9]{1,20}(?:\.[0-9]{1,15})?)(?![0-9A-Fa-f]|\.\w)(?: ?(?<unit>[a-z\u00B5\u03BC]{1,12})\b)?")]
    private static partial Regex Count();
}
