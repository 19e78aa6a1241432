using Htm16xx.Sim.Files;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Rates;

/// <summary>
/// The sample rate of a file that states none. Its first times give one; but regular traffic may use only every nth sample, so later
/// changes that fall between the samples can raise it.
/// </summary>
internal sealed class InferredRate
{
    // From here up a sample is shorter than any timing limit.
    private const long AmpleRateHz = 20_000_000;

    // A rate is known only to so many digits, which says nothing about where a long pause must end.
    private const double MostSamplesInStep = 4096;

    private const int ChangesPerRefinement = 512;
    private const int MostRefinements = 16;

    private readonly long firstQuantum;
    private long[] evidence;
    private int refinements;
    private long seen;
    private long previous;
    private bool hasDoubted;

    /// <param name="times">The file's first times, in picoseconds.</param>
    /// <param name="quantum">The step that they were rounded to.</param>
    public InferredRate(long[] times, long quantum)
    {
        evidence = times;
        firstQuantum = quantum;
        Sampling = Infer(times);
    }

    /// <summary>Its rate is null if the times are too few to tell.</summary>
    public Sampling Sampling { get; set; }

    /// <summary>The file has a row for every sample, so later rows can add nothing.</summary>
    public bool IsCertain { get; init; }

    /// <summary>The share of a time that may be lost by a writer that keeps only so many digits.</summary>
    public double RelativeError { get; init; }

    /// <summary>Whether a higher true rate could change a verdict.</summary>
    public bool MayBeTooLow => !IsCertain && Sampling.RateHz < AmpleRateHz;

    /// <summary>Takes the capture's next changes, and raises the rate if they need it.</summary>
    public void Refine(ReadOnlySpan<PinChange> changes)
    {
        while (MayBeTooLow && refinements < MostRefinements && FirstOffGrid(changes, out long before) is >= 0 and int stray)
        {
            ReadOnlySpan<PinChange> telling = changes[stray..Math.Min(changes.Length, stray + ChangesPerRefinement)];
            long[] times = Array.ConvertAll(telling.ToArray(), change => change.Time.Picoseconds);

            // The last time of the evidence is never trusted, so it is given twice.
            evidence = [.. evidence, before, .. times, times[^1]];
            refinements++;
            if (Infer(evidence) is var finer && finer.RateHz > Sampling.RateHz)
                Sampling = finer;
            changes = changes[(stray + 1)..];
        }
    }

    /// <summary>Takes the next changes once the rate can no longer move. Returns a note, once, if they do not fit it.</summary>
    public string? Doubt(ReadOnlySpan<PinChange> changes)
    {
        if (hasDoubted || !MayBeTooLow || FirstOffGrid(changes, out long before) is not (>= 0 and int stray))
            return null;
        hasDoubted = true;
        SimTime time = changes[stray].Time;
        return $"The start of the capture fits a sample rate of {Quantity.Frequency(Sampling.RateHz!.Value)}, but at {time} two changes "
            + $"are {time - new SimTime(before)} apart. Give the true rate with {Setting.SampleRateHz}, or short pulses may go unproven.";
    }

    private Sampling Infer(long[] times)
    {
        long? rate = SampleGrid.RateOf(times, firstQuantum);

        // Times that passed through a format of whole nanoseconds were rounded there, however many decimals they have now.
        return rate == SimTime.PerSecond / SimTime.PerNanosecond && firstQuantum < SimTime.PerNanosecond
            ? new Sampling(SampleGrid.RateOf(times, SimTime.PerNanosecond), new SimTime(SimTime.PerNanosecond))
            : new Sampling(rate, new SimTime(firstQuantum));
    }

    private int FirstOffGrid(ReadOnlySpan<PinChange> changes, out long before)
    {
        long rate = Sampling.RateHz!.Value;
        double period = (double)SimTime.PerSecond / rate;
        double perPeriod = 1 / period;
        double allowed = UsualRates.Leeway(rate, Sampling.Quantum.Picoseconds) + 1;
        for (int i = 0; i < changes.Length; i++)
        {
            long time = changes[i].Time.Picoseconds;
            before = previous;
            previous = time;
            double samples = (time - before) * perPeriod;
            double error = Math.Abs(samples - Math.Round(samples)) * period;

            // The first row need not be on a sample.
            if (++seen > 2 && error > allowed + (RelativeError * Math.Abs(time)) && samples < MostSamplesInStep)
                return i;
        }

        before = previous;
        return -1;
    }
}
