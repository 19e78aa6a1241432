using System.Buffers;
using System.Text;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>A sample rate in a file's comments, such as <c>Samplerate: 24 MHz</c> or <c>8/8 channels at 1 MHz</c>.</summary>
/// <param name="Hertz">Null when none could be read.</param>
/// <param name="Doubt">A note for the user when one is stated but could not be read.</param>
internal readonly record struct StatedRate(long? Hertz, string? Doubt)
{
    private const string Separators = ":=,;\" \t", Sigroks = "channels at";

    private static readonly SearchValues<char> UnitEnds = SearchValues.Create(",;\" \t)");

    public static StatedRate In(string remarks)
    {
        string? doubt = null;
        foreach (string lead in (ReadOnlySpan<string>)[Sigroks, "samplerate", "sample rate", "sampling rate", "sample_rate", "sample-rate"])
        {
            int at = remarks.IndexOf(lead, StringComparison.OrdinalIgnoreCase);
            if (at < 0)
                continue;
            ReadOnlySpan<char> rest = remarks.AsSpan(at + lead.Length);
            rest = rest[..(rest.IndexOfAny('\r', '\n') is >= 0 and int end ? end : rest.Length)].Trim(Separators);
            if (Parse(rest) is long hertz)
                return new StatedRate(hertz, null);
            if (!rest.IsEmpty && (lead != Sigroks || char.IsAsciiDigit(rest[0])))
            {
                doubt ??= $"The file gives its sample rate as {TextWindow.Quote(Encoding.UTF8.GetBytes(rest.ToString()))}, "
                    + $"which could not be read. Give the rate with {Setting.SampleRateHz}.";
            }
        }

        return new StatedRate(null, doubt);
    }

    /// <summary>This statement, or an earlier one where that says more.</summary>
    public StatedRate Or(StatedRate earlier) => new(Hertz ?? earlier.Hertz, Doubt ?? earlier.Doubt);

    // The unit may come first in brackets, after the number, or in the next cell.
    private static long? Parse(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> heading = [];
        if (text is ['(' or '[', ..] && text.IndexOfAny(')', ']') is > 0 and int close)
        {
            heading = text[1..close];
            text = text[(close + 1)..].TrimStart(Separators);
        }

        ReadOnlySpan<char> number = text[..NumberLength(text)], after = text[number.Length..].TrimStart(' ');
        ReadOnlySpan<char> unit = after.TrimStart(Separators);
        unit = unit[..(unit.IndexOfAny(UnitEnds) is >= 0 and int end ? end : unit.Length)].TrimEnd('.');
        if (unit is [not (>= '0' and <= '9'), ..] && Quantity.TryParseFrequency(string.Concat(number, unit), out long hertz))
            return hertz;
        bool endsCell = unit.IsEmpty || Separators.Contains(after[0], StringComparison.Ordinal);
        string whole = string.Concat(number, heading);
        return endsCell && Quantity.FrequencyMeantBy(whole) is null && Quantity.TryParseFrequency(whole, out hertz) ? hertz : null;
    }

    private static int NumberLength(ReadOnlySpan<char> text)
    {
        int length = 0;
        while (text[length..] switch
        {
            [>= '0' and <= '9', ..] => 1,
            ['.' or ',' or '\'' or '_' or 'e' or 'E', >= '0' and <= '9', ..] => 2,
            ['e' or 'E', '+' or '-', >= '0' and <= '9', ..] => 3,
            [' ', >= '0' and <= '9', >= '0' and <= '9', >= '0' and <= '9', ..] => 4,
            _ => 0,
        } is > 0 and int more)
        {
            length += more;
        }

        return length;
    }
}
