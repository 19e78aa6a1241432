namespace Htm16xx.Sim.Tests.Boards.Learning;

/// <summary>What appliances show, as a text for each display.</summary>
internal static class Scripts
{
    /// <summary>Hours and minutes, or the last of them that fit, with seconds from five digits on. The colon blinks at each step.</summary>
    public static IEnumerable<string> Clock(int width, int hour, int stepsBefore, int stepsAfter)
    {
        for (int step = -stepsBefore; step <= stepsAfter; step++)
        {
            DateTime time = DateTime.UnixEpoch.AddDays(1).AddHours(hour).AddSeconds(width > 4 ? step : 60 * step);
            string digits = time.ToString(width > 4 ? "HHmmss" : "HHmm");
            digits = digits[Math.Max(0, digits.Length - width)..];
            yield return digits.Insert(Math.Max(1, digits.Length - 2), ":");
            yield return digits;
        }
    }

    /// <summary>From one digit to all of them, by uneven steps that grow with it.</summary>
    public static IEnumerable<string> Rising(int width, Random random)
    {
        for (long value = 3; value < Math.Pow(10, width); value += 1 + random.NextInt64(2 + (value / 6)))
            yield return $"{value}";
    }

    public static IEnumerable<string> Count(int from, int to) => Enumerable.Range(from, to - from + 1).Select(value => $"{value}");

    /// <summary>A reading that takes random steps within limits.</summary>
    public static IEnumerable<string> Wandering(int width, int displays, int leastStep, int mostStep, Random random)
    {
        int limit = (int)Math.Pow(10, width);
        int value = random.Next(limit);
        for (int i = 0; i < displays; i++)
        {
            yield return $"{value}";
            value = Math.Clamp(value + random.Next(leastStep, mostStep + 1), 0, limit - 1);
        }
    }

    /// <summary>Numbers that run through the numerals, as someone would pick them.</summary>
    public static string[] Stills(int width, int count) =>
        [.. Enumerable.Range(0, count).Select(still => string.Concat(Enumerable.Range(1 + (still * width), width).Select(n => n % 10)))];
}
