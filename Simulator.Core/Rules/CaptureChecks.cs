using System.Globalization;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Rules;

/// <summary>The checks that look at the instrument's view rather than at the chip: its sample rate and its volts.</summary>
internal static class CaptureChecks
{
    private static ReadOnlySpan<int> UsualMegahertz => [1, 2, 4, 8, 12, 16, 24, 50, 100, 200, 500, 1000];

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

    public static void CheckLevels(FindingLog log, Part part, double vdd, string pin, AnalogLevels levels)
    {
        // To the millivolt, so that a level exactly at its limit passes.
        double leastHigh = Math.Round(vdd * part.Limits.InputHigh, 3);
        double mostLow = Math.Round(vdd * part.Limits.InputLow, 3);
        if (Math.Round(levels.LowestHigh, 3) < leastHigh)
            Add(levels.LowestHighAt,
                $"{pin} is high at only {levels.LowestHigh:0.00} V; with VDD at {vdd:0.0#} V the limit is {leastHigh:0.00} V");
        if (Math.Round(levels.HighestLow, 3) > mostLow)
            Add(levels.HighestLowAt, $"{pin} is low at {levels.HighestLow:0.00} V; with VDD at {vdd:0.0#} V the limit is {mostLow:0.00} V");

        void Add(SimTime time, FormattableString text) =>
            log.Add(RuleId.InputLevel, new Place(time), 0, text.ToString(CultureInfo.InvariantCulture));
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
