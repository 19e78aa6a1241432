using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Rules;

/// <summary>The checks that look at the instrument's view rather than at the chip: its sample rate.</summary>
internal static class CaptureChecks
{
    private static ReadOnlySpan<int> UsualMegahertz => [1, 2, 4, 8, 12, 16, 24, 50, 100, 200, 500, 1000];

    /// <summary>A log does not show whether the firmware or the decoder had the bits backwards, so it gets only a warning.</summary>
    public static void AddReversedLog(FindingLog log, Place place) =>
        log.Add(RuleId.BitOrder, new Occurrence(place, 0, "the log has the highest bit first; it was checked with each byte reversed")
        {
            Level = Severity.Warning,
            Fix = $"If a decoder or a sniffer took the highest bit first, as most do by default, give {Setting.BitOrder.With("msb")}. "
                + "If these are the bytes as the chip gets them, make the firmware send the lowest bit first.",
        });

    public static void CheckSampling(FindingLog log, IReadOnlyList<TimingResult> timing, long? rateHz)
    {
        var unproven = timing.Where(result => result.Verdict == TimingVerdict.Unproven).ToList();
        if (unproven.Count == 0 || rateHz is not long rate)
            return;
        long needed = unproven.Max(result => RateToSettle(result, rate));
        string rules = string.Join(", ", unproven.Select(result => result.Definition.Name));
        log.Add(RuleId.CoarseSampling, unproven.MinBy(result => result.ShortestAt.Time)!.ShortestAt, needed,
            $"{Quantity.Frequency(rate)} is too slow to settle {rules}; {Quantity.Frequency(needed)} should do");
    }

    // A sample must fit twice in the gap between measurement and limit. With no gap to go by, a tenth of the limit stands in.
    private static long RateToSettle(TimingResult result, long rate)
    {
        long gap = Math.Max(Math.Abs(result.Margin!.Value.Picoseconds), Math.Max(2, result.Limit.Picoseconds / 10));
        long least = Math.Max(2 * rate, SimTime.PerSecond / (gap / 2));
        foreach (int megahertz in UsualMegahertz)
        {
            if (megahertz * 1_000_000L >= least)
                return megahertz * 1_000_000L;
        }

        return least;
    }
}
