using System.Globalization;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>A heading that names a run of lines, such as <c>D7-D0</c>, <c>D8..D15</c> or <c>D[7:0]</c>.</summary>
/// <param name="Stem">What comes before each number.</param>
/// <param name="First">The lowest number.</param>
/// <param name="Count">How many lines.</param>
internal readonly record struct LineRange(string Stem, int First, int Count)
{
    // CH1-CH2 is the difference of two analog channels.
    private const int FewestLines = 3;
    private const int MostLines = 64;

    public static LineRange? In(string name)
    {
        string[] ends = name.Replace("..", "-", StringComparison.Ordinal).TrimEnd(']', '>')
            .Split(['-', ':', '~'], StringSplitOptions.TrimEntries);
        if (ends.Length != 2 || Split(ends[0]) is not (string stem, int from) || Split(ends[1]) is not (string again, int to))
            return null;
        int count = Math.Abs(from - to) + 1;
        bool isRange = stem.Length > 0 && (again.Length == 0 || again == stem) && count is >= FewestLines and <= MostLines;
        return isRange ? new LineRange(stem, Math.Min(from, to), count) : null;
    }

    public string NameOf(int bit) => Stem + (First + bit).ToString(CultureInfo.InvariantCulture);

    private static (string Stem, int Number)? Split(string end)
    {
        int digits = end.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1;
        return byte.TryParse(end.AsSpan(digits), NumberStyles.None, CultureInfo.InvariantCulture, out byte number)
            ? (end[..digits].TrimEnd('[', '<', ' '), number)
            : null;
    }
}
