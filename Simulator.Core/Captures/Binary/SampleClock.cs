using System.Runtime.CompilerServices;

namespace Htm16xx.Sim.Captures.Binary;

/// <summary>Gives each sample's time to the nearest picosecond, worked out from its number so that nothing drifts.</summary>
internal sealed class SampleClock
{
    /// <summary>The most samples that one <see cref="Stretch"/> covers.</summary>
    public const int StretchLength = 1 << 13;

    private const int FractionBits = 50;

    // The period in picoseconds, as a fraction in its lowest terms.
    private readonly ulong numerator;
    private readonly ulong denominator;
    private readonly long periodFraction;

    public SampleClock(long rateHz)
    {
        var (divisor, rest) = (SimTime.PerSecond, rateHz);
        while (rest != 0)
            (divisor, rest) = (rest, divisor % rest);
        (numerator, denominator) = ((ulong)(SimTime.PerSecond / divisor), (ulong)(rateHz / divisor));
        periodFraction = FractionOf(numerator % denominator);
        LastSample = (long)((UInt128)SimTime.Limit.Picoseconds * denominator / numerator);
    }

    /// <summary>The last sample within <see cref="SimTime.Limit"/>.</summary>
    public long LastSample { get; }

    public SimTime TimeOf(long sample) => new(denominator == 1 ? sample * (long)numerator : (long)(Scaled(sample) / denominator));

    /// <summary>The same times as <see cref="TimeOf"/> without a division each, for the samples from this one on.</summary>
    public Stretch From(long sample)
    {
        var (start, remainder) = UInt128.DivRem(Scaled(sample), denominator);
        return new Stretch((long)start, FractionOf((ulong)remainder), (long)(numerator / denominator), periodFraction);
    }

    private UInt128 Scaled(long sample) => Math.BigMul((ulong)sample, numerator) + (denominator / 2);

    // Rounded up, so that a sum that should be whole is never just short of it.
    private long FractionOf(ulong remainder) => (long)((((UInt128)remainder << FractionBits) + denominator - 1) / denominator);

    internal readonly struct Stretch(long start, long startFraction, long period, long periodFraction)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public SimTime TimeOf(long offset) =>
            new(start + (offset * period) + ((startFraction + (offset * periodFraction)) >> FractionBits));
    }
}
