using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Rates;

/// <summary>Times that are taken as exact, in a file that does not say whether a simulator or an analyzer wrote it.</summary>
/// <param name="times">Its first, in picoseconds.</param>
/// <param name="quantum">The step that they are written in.</param>
internal sealed class PossibleGrid(long[] times, long quantum)
{
    private const long FastestUsualHz = 500_000_000;

    /// <summary>A note if the times lie on an analyzer's grid, and one step of it could account for a failure.</summary>
    public string? Doubt(IEnumerable<TimingResult> timing)
    {
        TimingResult[] failed = [.. timing.Where(result => result.Verdict == TimingVerdict.Fail)];
        if (failed.Length == 0 || SampleGrid.UsualRateOf(times, quantum) is not (<= FastestUsualHz and long rate))
            return null;
        string[] rules = [.. failed.Where(result => IsWithinAStep(result, rate)).Select(result => result.Rule)];
        string frequency = Quantity.Frequency(rate);
        return rules.Length == 0
            ? null
            : $"The times were taken as exact, but they fit an analyzer at {frequency}, one sample of which would leave "
                + $"{string.Join(", ", rules)} unproven. If an analyzer made this file, give its rate with {Setting.SampleRateHz}.";
    }

    // An interval that is no whole number of samples shows that the grid does not hold throughout.
    private bool IsWithinAStep(TimingResult result, long rate)
    {
        long shortest = result.Shortest!.Value.Picoseconds;
        double period = (double)SimTime.PerSecond / rate;
        return shortest + period > result.Limit.Picoseconds
            && Math.Abs(Math.IEEERemainder(shortest, period)) <= UsualRates.Leeway(rate, quantum) + 1;
    }
}
