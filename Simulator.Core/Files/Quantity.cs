using System.Globalization;

namespace Htm16xx.Sim.Files;

/// <summary>Times, frequencies and voltages as people type them: <c>5ms</c>, <c>1.5 µs</c>, <c>24MHz</c>, <c>3.3V</c>.</summary>
internal static class Quantity
{
    private const decimal Largest = 1e15m;

    /// <summary>A number and a unit from ps to h. Only zero may go without a unit.</summary>
    public static bool TryParseTime(string text, out SimTime time)
    {
        time = default;
        if (!TrySplit(text, out decimal number, out string unit))
            return false;
        long scale = unit switch
        {
            "ps" => 1,
            "ns" => SimTime.PerNanosecond,
            "us" or "\u00b5s" or "\u03bcs" => SimTime.PerMicrosecond,
            "ms" => SimTime.PerMillisecond,
            "s" => SimTime.PerSecond,
            "min" => 60 * SimTime.PerSecond,
            "h" => 3600 * SimTime.PerSecond,
            "" when number == 0 => 1,
            _ => 0,
        };
        if (scale == 0 || Math.Abs(number) > (decimal)SimTime.Limit.Picoseconds / scale)
            return false;
        time = new SimTime((long)Math.Round(number * scale));
        return true;
    }

    /// <summary>From 1 Hz to 1 THz. Case is ignored, so <c>2 mHz</c>, which some sigrok files hold, is 2 MHz.</summary>
    public static bool TryParseFrequency(string text, out long hertz)
    {
        hertz = 0;
        if (!TrySplit(text, out decimal number, out string unit) && !TrySplitGrouped(text, out number, out unit))
            return false;
        decimal value = number * HertzPer(unit);
        if (value is < 1 or > SimTime.PerSecond)
            return false;
        hertz = (long)Math.Round(value);
        return true;
    }

    /// <summary>What a bare number too small to be hertz may stand for, such as <c>24MHz</c> for 24; null for any other text.</summary>
    public static string? FrequencyMeantBy(string text, long most = SimTime.PerSecond) =>
        TrySplit(text, out decimal number, out string unit) && unit.Length == 0 && number is > 0 and < 1000
            ? text.Trim() + (number * 1_000_000 <= most ? "MHz" : "kHz")
            : null;

    /// <summary>Volts, with or without the unit.</summary>
    public static bool TryParseVolts(string text, out double volts)
    {
        bool valid = TrySplit(text, out decimal number, out string unit) && unit is "" or "v" or "mv";
        volts = valid ? (double)(unit == "mv" ? number / 1000 : number) : 0;
        return valid;
    }

    public static string Frequency(long hertz) => hertz switch
    {
        >= 1_000_000_000 => (hertz / 1e9m).ToString("0.###### GHz", CultureInfo.InvariantCulture),
        >= 1_000_000 => (hertz / 1e6m).ToString("0.###### MHz", CultureInfo.InvariantCulture),
        >= 1_000 => (hertz / 1e3m).ToString("0.### kHz", CultureInfo.InvariantCulture),
        _ => hertz.ToString("0 Hz", CultureInfo.InvariantCulture),
    };

    private static long HertzPer(string unit)
    {
        static bool IsHertz(string word) => word is "" or "hz" or "s/s" or "sa/s" or "sps" or "samples/s" or "samples/sec" or "sample/s";
        if (IsHertz(unit))
            return 1;
        return !IsHertz(unit[1..]) ? 0 : unit[0] switch { 'k' => 1_000, 'm' => 1_000_000, 'g' => 1_000_000_000, _ => 0 };
    }

    // Thousands set apart, as in 1,000,000 or 24 000 000. A lone comma is taken for that only in plain hertz, which have no fractions.
    private static bool TrySplitGrouped(string text, out decimal number, out string unit)
    {
        text = text.Trim();
        int end = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1, first = text.AsSpan(0, end).IndexOfAny(",.'_ ");
        (number, unit) = (0, "");
        if (first is < 1 or > 3)
            return false;
        string[] groups = text[..end].Split(text[first]);
        return groups.Skip(1).All(group => group.Length == 3) && TrySplit(string.Concat(groups) + text[end..], out number, out unit)
            && (groups.Length > 2 || text[first] != ',' || HertzPer(unit) == 1);
    }

    private static bool TrySplit(string text, out decimal number, out string unit)
    {
        text = text.Trim();
        int end = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        unit = text[end..].Trim().ToLowerInvariant();
        string digits = text[..end];

        // "1,5" can only be a decimal comma; "1,500" could be either, so it is refused.
        int comma = digits.IndexOf(',', StringComparison.Ordinal);
        if (comma >= 0 && (digits.Length - comma != 4 || digits.StartsWith("0,", StringComparison.Ordinal)))
            digits = digits.Replace(',', '.');
        return decimal.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && Math.Abs(number) <= Largest;
    }
}
