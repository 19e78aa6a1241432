using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>Finds a sample rate in a file's comments, such as <c>Samplerate: 24 MHz</c> or <c>8/8 channels at 1 MHz</c>.</summary>
internal static class StatedRate
{
    public static long? In(string remarks)
    {
        foreach (string lead in (ReadOnlySpan<string>)["channels at", "samplerate", "sample rate", "sampling rate", "sample_rate"])
        {
            int at = remarks.IndexOf(lead, StringComparison.OrdinalIgnoreCase);
            if (at < 0)
                continue;
            ReadOnlySpan<char> rest = remarks.AsSpan(at + lead.Length).TrimStart(":=,;\" \t");
            int end = rest.IndexOfAny("\r\n;\t\"");
            string[] words = (end < 0 ? rest : rest[..end]).TrimEnd(", ").ToString().Split(' ', 3, StringSplitOptions.RemoveEmptyEntries);
            if (Quantity.TryParseFrequency(string.Concat(words.Take(2)).TrimEnd(',', '.'), out long hertz))
                return hertz;
        }

        return null;
    }
}
