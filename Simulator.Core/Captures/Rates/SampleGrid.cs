namespace Htm16xx.Sim.Captures.Rates;

/// <summary>Works out a sample rate from times that lie on its grid, give or take how they were rounded for printing.</summary>
internal static class SampleGrid
{
    // Fewer than a byte's worth of edges say little.
    private const int FewestSteps = 12;

    // An unusual rate is believed when chance would fit the times to it less than once in about a million tries.
    private const double BitsOfEvidence = 20;

    private const int MostSamplesInShortestStep = 20_000;

    /// <summary>Null when there are too few times to tell, and their last place is too coarse to be an analyzer's period.</summary>
    /// <param name="times">Picoseconds, in the file's order.</param>
    /// <param name="quantum">The step that they were rounded to.</param>
    public static long? RateOf(long[] times, long quantum)
    {
        (long[] inner, long[] steps) = InnerTimes(times);
        if (steps.Length < FewestSteps)
            return quantum <= SimTime.PerMicrosecond ? SimTime.PerSecond / quantum : null;

        if (RateOfEveryRow(inner, steps, quantum) is long everyRow)
            return everyRow;
        long[] distinct = [.. steps.Distinct().Order()];
        long usual = UsualRates.Lowest(inner, distinct[0], quantum), exact = distinct.Aggregate(GreatestCommonDivisor);
        double usualPeriod = (double)SimTime.PerSecond / usual;
        if (RoundedRate(inner, distinct, Math.Max(exact, usualPeriod), quantum) is long rounded)
            return rounded;
        return (distinct.Length - 1) * Math.Log2(exact / usualPeriod) >= BitsOfEvidence ? RoundestRate(exact, exact) : usual;
    }

    /// <summary>The lowest rate that analyzers have which fits the times; null when there are too few to tell.</summary>
    public static long? UsualRateOf(long[] times, long quantum)
    {
        (long[] inner, long[] steps) = InnerTimes(times);
        return steps.Length < FewestSteps ? null : UsualRates.Lowest(inner, steps.Min(), quantum);
    }

    // The first and last rows mark where the export was trimmed, which need not be on a sample.
    private static (long[] Times, long[] Steps) InnerTimes(long[] times)
    {
        long[] inner = times.Length > 2 ? [.. times[1..^1].Distinct().Order()] : [];
        return (inner, [.. inner.Skip(1).Select((time, i) => time - inner[i])]);
    }

    // Oscilloscopes compute their times in single precision, so these wobble. A few odd steps among exact ones are no wobble.
    private static long? RateOfEveryRow(long[] times, long[] steps, long quantum)
    {
        long shortest = steps.Min(), longest = steps.Max();
        double span = times[^1] - times[0], wobble = longest - shortest, mean = span / steps.Length;
        double noise = 1e-6 * Math.Max(Math.Abs(times[0]), Math.Abs(times[^1]));
        int alike = Math.Max(steps.AsSpan().Count(shortest), steps.AsSpan().Count(longest));
        bool isEven = wobble <= mean / 50 || (wobble <= quantum && mean >= 4 * quantum);
        return isEven && (wobble <= noise || alike <= 0.9 * steps.Length)
            ? RoundestRate((span - wobble) / steps.Length, (span + wobble) / steps.Length)
            : null;
    }

    // A rate whose period is well above one that is known to fit, and cannot be printed exactly.
    private static long? RoundedRate(long[] times, long[] steps, double knownPeriod, long quantum)
    {
        double mostSamples = Math.Min(MostSamplesInShortestStep, steps[0] / Math.Max(1.5 * knownPeriod, 3.0 * quantum));
        for (int samples = 1; samples < mostSamples; samples++)
        {
            var period = (Low: (steps[0] - quantum) / (double)samples, High: (steps[0] + quantum) / (double)samples);
            double bits = Narrow(ref period, steps.AsSpan(1), quantum);
            if (period.Low <= knownPeriod || bits < BitsOfEvidence + Math.Log2(samples)
                || Narrow(ref period, [.. times.Skip(1).Select(time => time - times[0])], quantum) < 0)
            {
                continue;
            }

            // Exact times of which a few are a place early look like a period that is all but whole.
            long rate = RoundestRate(period.Low, period.High);
            double places = (period.Low + period.High) / 2 / quantum;
            bool isAllButWhole = Math.Abs(places - Math.Round(places)) < 0.05;
            return !isAllButWhole || (rate % 1000 == 0 && UsualRates.Fits(times, rate, quantum)) ? rate : null;
        }

        return null;
    }

    // Keeps the periods that go a whole number of times into each length. Returns how unlikely that was by chance, in bits, or -1.
    private static double Narrow(ref (double Low, double High) period, ReadOnlySpan<long> lengths, long quantum)
    {
        double bits = 0;
        long previous = 0;
        foreach (long length in lengths)
        {
            double fewest = Math.Ceiling((length - quantum) / period.High), most = Math.Floor((length + quantum) / period.Low);
            if (most < fewest)
                return -1;
            if (most > fewest || most == 0)
                continue;

            // Lengths that differ only by rounding are one piece of evidence.
            if (length - previous > 2 * quantum)
                bits += Math.Max(0, Math.Log2(period.Low / (2 * quantum + most * (period.High - period.Low))));
            period = (Math.Max(period.Low, (length - quantum) / most), Math.Min(period.High, (length + quantum) / most));
            previous = length;
        }

        return bits;
    }

    // The rate with the fewest significant digits whose period is in the range.
    private static long RoundestRate(double shortest, double longest)
    {
        double lowest = SimTime.PerSecond / longest * (1 - 1e-12), highest = SimTime.PerSecond / shortest * (1 + 1e-12);
        for (long unit = SimTime.PerSecond; unit > 1; unit /= 10)
        {
            double rate = Math.Round((lowest + highest) / 2 / unit) * unit;
            if (rate >= lowest && rate <= highest)
                return (long)rate;
        }

        return Math.Max(1, (long)Math.Round((lowest + highest) / 2));
    }

    private static long GreatestCommonDivisor(long a, long b) => b == 0 ? a : GreatestCommonDivisor(b, a % b);
}
