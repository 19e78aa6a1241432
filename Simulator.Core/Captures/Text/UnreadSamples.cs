using System.Globalization;
using System.Text;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>Samples in forms that are not read. They are full of numbers, and so must be kept from being tried as a byte log.</summary>
internal static class UnreadSamples
{
    private const int RowsLookedAt = 32;
    private const int BusLines = 3;

    /// <summary>What the text is and what to give instead, or null if it is none of these.</summary>
    public static string? Describe(TextWindow text, List<TextLine> lines)
    {
        const string SigrokRemedy = "which is not read. Have sigrok-cli save a session with -o capture.sr, or write -O vcd.";
        if (text.Unread.StartsWith(";Rate:"u8) && text.Unread.IndexOf(";EnabledChannels:"u8) > 0)
            return $"holds samples in the OLS format, {SigrokRemedy}";
        if (lines is [var first, var second, ..] && first.In(text).StartsWith("libsigrok "u8)
            && second.In(text).StartsWith("Acquisition with "u8) && lines.Skip(2).Take(1).Any(line => line.In(text).Contains((byte)':')))
        {
            return $"holds samples as sigrok-cli draws them in a terminal, {SigrokRemedy}";
        }

        string[][] rows = [.. lines.TakeLast(RowsLookedAt)
            .Select(line => Encoding.UTF8.GetString(line.In(text)).Split(' ', StringSplitOptions.RemoveEmptyEntries))];
        bool isTable = lines.Count > RowsLookedAt && rows.SkipLast(1).All(row => row.Length == rows[0].Length && row.Length >= BusLines);
        return isTable && rows.SkipLast(1).All(row => row.All(IsSample))
            ? "holds a table of samples with only spaces between its columns. Separate them with commas or tabs."
            : null;
    }

    private static bool IsSample(string cell) =>
        cell is "0" or "1" || (cell.Contains('.') && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out _));
}
