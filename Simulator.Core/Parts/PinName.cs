using System.Globalization;

namespace Htm16xx.Sim.Parts;

/// <summary>Numbered pin names, such as <c>SEG12</c>, in both directions.</summary>
internal static class PinName
{
    /// <summary>The number after the prefix, or null when the text is anything else.</summary>
    public static int? Number(string text, string prefix) =>
        text.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)
        && int.TryParse(text.AsSpan(prefix.Length), NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number
            : null;

    /// <summary>The LED of a pair such as <c>SEG9/GRID1</c>, in either order, or null when the text is anything else.</summary>
    public static Led? Pair(string text) =>
        text.Split('/', StringSplitOptions.TrimEntries) is [var a, var b]
        && (Number(a, "SEG") ?? Number(b, "SEG")) is int segment && (Number(a, "GRID") ?? Number(b, "GRID")) is int grid
            ? new Led(segment, grid)
            : null;

    public static string Of(string prefix, int number) => prefix + number.ToString(CultureInfo.InvariantCulture);

    /// <summary>Ascending numbers with runs folded: <c>1-10, 12-14</c>.</summary>
    public static string Ranges(IEnumerable<int> numbers) => string.Join(", ", numbers
        .Select((number, index) => (number, run: number - index))
        .GroupBy(item => item.run, item => item.number)
        .Select(run => run.Count() > 1 ? $"{Of("", run.First())}-{Of("", run.Last())}" : Of("", run.First())));
}
