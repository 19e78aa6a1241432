namespace Htm16xx.Sim.Captures.Csv;

/// <summary>Works out a sample rate from times that lie on its grid, give or take how they were rounded for printing.</summary>
internal static class SampleGrid
{
    // Fewer than a byte's worth of edges say little.
    private const int FewestSteps = 12;

    // A grid is believed when chance would fit the times to it less than once in about a million tries.
    private const double BitsOfEvidence = 20;

    private const int MostSamplesInShortestStep = 20_000;

    /// <summary>Null when there are too few times to tell, and their last place is too coarse to be an analyzer's period.</summary>
    /// <param name="times">Picoseconds, in the file's order.</param>
    /// <param name="quantum">The step that they were rounded to.</param>
    public static long? RateOf(long[] times, long quantum)
    {
        // The first and last rows mark where the export was trimmed, which need not be on a sample.
        long[] inner = times.Length > 2 ? [.. times[1..^1].Distinct().Order()] : [];
        long[] steps = [.. inner.Skip(1).Select((time, i) => time - inner[i])];
        if (steps.Length < FewestSteps)
            return quantum <= SimTime.PerMicrosecond ? SimTime.PerSecond / quantum : null;

        // A row for every sample. Oscilloscopes compute their times in single precision, so these wobble.
        double span = inner[^1] - inner[0], wobble = steps.Max() - steps.Min(), mean = span / steps.Length;
        if (wobble <= mean / 50 || (wobble <= quantum && mean >= 4 * quantum))
            return RoundestRate((span - wobble) / steps.Length, (span + wobble) / steps.Length);

        long[] distinct = [.. steps.Distinct().Order()];
        long exact = distinct.Aggregate(GreatestCommonDivisor);
        double mostSamples = Math.Min(MostSamplesInShortestStep, distinct[0] / Math.Max(exact, 3.0 * quantum));
        for (int samples = 1; samples < mostSamples; samples++)
        {
            var period = (Low: (distinct[0] - quantum) / (double)samples, High: (distinct[0] + quantum) / (double)samples);
            if (period.Low > exact && Narrow(ref period, distinct.AsSpan(1), quantum) >= BitsOfEvidence + Math.Log2(samples)
                && Narrow(ref period, [.. inner.Skip(1).Select(time => time - inner[0])], quantum) >= 0)
            {
                return RoundestRate(period.Low, period.High);
            }
        }

        // No rounded grid fits, so the times are exact: at worst to their last place.
        return RoundestRate(exact, exact);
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
