using System.Text;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>The time between samples in an oscilloscope's settings, such as <c>Time interval :,0.08uS</c> or <c>tInc = 5e-07</c>.</summary>
internal static class StatedInterval
{
    /// <summary>Added to a unit's power of ten of picoseconds.</summary>
    public const int Attoseconds = 6;

    private static readonly string[] Leads =
    [
        "time interval", "sample interval", "sampling interval", "sample period", "sampling period", "time increment", "xincrement",
        "x increment", "tinc", "delta t", "time step",
    ];

    /// <summary>Null if none is stated that can be read.</summary>
    public static long? RateIn(string settings)
    {
        foreach (string lead in Leads)
        {
            int at = settings.IndexOf(lead, StringComparison.OrdinalIgnoreCase);
            if (at >= 0 && RateOf(settings[(at + lead.Length)..].Split(['\r', '\n'], 2)[0]) is long rate)
                return rate;
        }

        return null;
    }

    // The unit may come first in brackets, after the number, or in the next cell. With none it is seconds.
    private static long? RateOf(string rest)
    {
        string plain = string.Concat(rest.Select(c => (char)TextDecoding.Plain(c))).ToLowerInvariant();
        int start = plain.AsSpan().IndexOfAnyInRange('0', '9');
        byte[] value = Encoding.ASCII.GetBytes(plain[Math.Max(start, 0)..]);
        bool hasDecimalComma = value is [(byte)'0', (byte)',', >= (byte)'0' and <= (byte)'9', ..]
            || plain.Contains(';', StringComparison.Ordinal);
        if (start < 0 || !CsvNumber.TryParse(value, hasDecimalComma ? CsvNumber.MarkIn(value) : (byte)'.', out CsvNumber number))
            return null;
        char[] separators = [.. ":=,;\"()[] \t"];
        string[] before = plain[..start].Split(separators, StringSplitOptions.RemoveEmptyEntries);
        string[] after = plain[(start + number.UnitStart)..].Split(separators, StringSplitOptions.RemoveEmptyEntries);
        string? unit = before.Concat(after.Take(1)).FirstOrDefault();
        int? power = unit is null ? TimeUnit.Second : TimeUnit.PowerOf(unit);
        return power is int known && number.TryScale(known + Attoseconds, out long step) ? RateOfStep(step) : null;
    }

    /// <summary>Null unless the step, in attoseconds, is from 1 ps to 1 s.</summary>
    public static long? RateOfStep(long step) => step is < 1_000_000 or > 1_000_000_000_000_000_000 ? null : (long)Math.Round(1e18 / step);
}
