namespace Htm16xx.Sim.Captures.Rates;

/// <summary>Tries the rates that analyzers really have against a file's times.</summary>
internal static class UsualRates
{
    // A rounded grid is believed once chance would fit the times to it less than once in eight tries: analyzers are the likelier source.
    private const double BitsOfEvidence = 3;

    // A grid with a step of this many last places shows through times that are each a place or so off.
    private const int FewestPlacesToExcuse = 25;

    // Such times are weaker evidence for a grid that was rounded as well.
    private const double BitsOfLooseEvidence = 20;

    // In thousandths: the 1-2-5 series, and what dividing a 48, 100, 120 or 800 MHz clock gives.
    private static ReadOnlySpan<short> Leading =>
        [1000, 1200, 1250, 1500, 1600, 2000, 2400, 2500, 3000, 3125, 3200, 4000, 4800, 5000, 6000, 6250, 8000];

    /// <summary>The lowest that fits. If no other does, that is the rate of the times' last place.</summary>
    /// <param name="times">Picoseconds, rising.</param>
    /// <param name="shortestStep">The least between two of them.</param>
    /// <param name="quantum">The power of ten that they were rounded to.</param>
    public static long Lowest(long[] times, long shortestStep, long quantum)
    {
        long finest = SimTime.PerSecond / quantum;
        for (long decade = 1; decade < finest; decade *= 10)
        {
            foreach (short leading in Leading)
            {
                long rate = decade * leading / 1000;
                if (decade * leading % 1000 == 0 && SimTime.PerSecond / rate <= shortestStep + Math.Max(quantum, Leeway(rate, quantum))
                    && IsBelieved(times, rate, quantum))
                {
                    return rate;
                }
            }
        }

        return finest;
    }

    /// <summary>How many picoseconds an interval may be from a whole number of samples, if each end is off by its last digit.</summary>
    public static long Leeway(long rate, long quantum) =>
        (IsWhole(rate, quantum) ? 0 : quantum) + (CanExcuseLastDigit(rate, quantum) ? 2 * quantum : 0);

    /// <summary>Whether a grid of this rate, at some offset, would be printed as these times.</summary>
    public static bool Fits(long[] times, long rate, long quantum)
    {
        // A period that can be printed exactly excuses nothing but the noise of floating point, which is a picosecond at most.
        long allowed = quantum > 1 && IsWhole(rate, quantum) ? 0 : quantum * rate;
        if (ErrorsWithin(times, rate, allowed) is not (long low, long high))
            return false;

        // Errors a whole place apart come from ties that were rounded both ways, or from exact times of which some are a place early.
        return high - low < allowed || allowed == 0 || quantum == 1
            || Array.Exists(times, time => Error(time - times[0], rate) is var error && error > low && error < high)
            || Array.TrueForAll(times, time => 2 * Math.Abs(Error(time, rate)) <= allowed);
    }

    private static bool IsBelieved(long[] times, long rate, long quantum)
    {
        bool isWhole = IsWhole(rate, quantum);
        if (Fits(times, rate, quantum))
            return isWhole || BitsBeyondChance(times, rate, quantum, quantum) >= BitsOfEvidence;
        long leeway = Leeway(rate, quantum);
        return CanExcuseLastDigit(rate, quantum) && ErrorsWithin(times, rate, leeway * rate) is not null
            && (isWhole || BitsBeyondChance(times, rate, quantum, leeway) >= BitsOfLooseEvidence);
    }

    private static bool CanExcuseLastDigit(long rate, long quantum) => SimTime.PerSecond / rate / quantum >= FewestPlacesToExcuse;

    // The least and greatest error, or null if they are further apart than allowed.
    private static (long Low, long High)? ErrorsWithin(long[] times, long rate, long allowed)
    {
        long low = 0;
        long high = 0;
        foreach (long time in times)
        {
            long error = Error(time - times[0], rate);
            low = Math.Min(low, error);
            high = Math.Max(high, error);
            if (high - low > allowed)
                return null;
        }

        return (low, high);
    }

    private static bool IsWhole(long rate, long quantum) => SimTime.PerSecond % (rate * quantum) == 0;

    // How far a length is from a whole number of periods, in picoseconds times the rate.
    private static long Error(long length, long rate)
    {
        long rest = (long)((Int128)Math.Abs(length) * rate % SimTime.PerSecond);
        return Math.Sign(length) * (2 * rest > SimTime.PerSecond ? rest - SimTime.PerSecond : rest);
    }

    // Made-up times favour round numbers, so those that share their last three digits are one piece of evidence.
    private static double BitsBeyondChance(long[] times, long rate, long quantum, long leeway)
    {
        double places = (double)SimTime.PerSecond / rate / leeway;
        var endings = new bool[1000];
        foreach (long time in times)
            endings[(time - times[0]) / quantum % 1000] = true;
        return (endings.AsSpan().Count(true) - 1) * Math.Log2(places / 2);
    }
}
