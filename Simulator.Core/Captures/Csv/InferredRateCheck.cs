using Htm16xx.Sim.Files;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>Watches for changes too close together for the rate that the first rows implied, which would hide a timing fault.</summary>
internal sealed class InferredRateCheck(long rateHz, long shortestStep)
{
    // From here up a sample is shorter than any timing limit.
    private const long AmpleRateHz = 20_000_000;

    private SimTime previous;
    private long seen;

    /// <summary>Null where a wrong rate would do no harm.</summary>
    public static InferredRateCheck? For(Sampling sampling) => sampling.RateHz is < AmpleRateHz and long rate
        ? new InferredRateCheck(rate, SimTime.PerSecond / rate * 9 / 10 - sampling.Quantum.Picoseconds)
        : null;

    /// <summary>A note for the user, or null while the rate holds.</summary>
    public string? Doubt(ReadOnlySpan<PinChange> changes)
    {
        foreach (PinChange change in changes)
        {
            // The first row need not be on a sample.
            if (++seen > 2 && (change.Time - previous).Picoseconds < shortestStep)
            {
                return $"The first rows fit a sample rate of {Quantity.Frequency(rateHz)}, but at {change.Time} two changes are only "
                    + $"{change.Time - previous} apart. Give the true rate with {Setting.SampleRateHz}, or short pulses may go unproven.";
            }

            previous = change.Time;
        }

        return null;
    }
}
