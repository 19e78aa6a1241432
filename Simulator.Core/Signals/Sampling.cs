namespace Htm16xx.Sim.Signals;

/// <summary>How finely the instrument saw time.</summary>
/// <param name="RateHz">Samples a second, or null when times are exact.</param>
/// <param name="Quantum">The step that the file rounded its times to: its timescale, or its last decimal place.</param>
/// <param name="HasTiming">False for a log of bytes, whose times are made up.</param>
internal readonly record struct Sampling(long? RateHz, SimTime Quantum, bool HasTiming = true)
{
    /// <summary>Of a log of bytes: it says when each transaction was, though its edges are still made up.</summary>
    public bool HasStamps { get; init; }

    /// <summary>Of a log of bytes: it made commands only with its bits reversed, and the user did not say that it would.</summary>
    public bool BitsWereReversed { get; init; }

    /// <summary>Whether the time of a transaction is worth showing.</summary>
    public bool HasTimes => HasTiming || HasStamps;

    public static Sampling Exact => new(null, new SimTime(1));

    public static Sampling Untimed => Exact with { HasTiming = false };

    /// <summary>Whether an interval is so short that the instrument may have missed others like it. Never so with exact times.</summary>
    public bool IsOneSample(SimTime? interval) => interval?.Picoseconds < 1.5 * SimTime.PerSecond / RateHz;
}
