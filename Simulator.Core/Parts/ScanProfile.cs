using System.Numerics;

namespace Htm16xx.Sim.Parts;

/// <summary>A duration that need not be a whole number of picoseconds, such as 2680/7 us.</summary>
internal readonly record struct Fraction(SimTime Whole, int Divisor = 1)
{
    public const int MaxDivisor = 1000;

    public static Fraction Microseconds(long whole, int divisor = 1) => new(SimTime.FromMicroseconds(whole), divisor);

    /// <summary>Multiplied by a ratio, exactly.</summary>
    public Fraction Times(long numerator, long denominator)
    {
        long common = (long)BigInteger.GreatestCommonDivisor(numerator, denominator * Divisor);
        return new Fraction(Whole * (numerator / common), (int)(denominator * Divisor / common));
    }
}

/// <summary>The scan's timing at the nominal oscillator frequency.</summary>
/// <param name="OscillatorHz">The nominal fosc.</param>
/// <param name="Slot">One grid's turn.</param>
/// <param name="KeyPulse">One place of the key window.</param>
/// <param name="PulsesPerFrame">How many places the key window has.</param>
/// <param name="FramesPerScan">How many windows it takes to pulse every KS line and latch the keys.</param>
internal sealed record ScanProfile(long OscillatorHz, Fraction Slot, Fraction KeyPulse, int PulsesPerFrame, int FramesPerScan = 1)
{
    public const long MinOscillatorHz = 1_000;
    public const long MaxOscillatorHz = 100_000_000;

    public static ScanProfile HtmMultiplexed { get; } = new(275_000, Fraction.Microseconds(2680, 7), Fraction.Microseconds(44), 10);

    public static ScanProfile HtmEightGrid { get; } = new(300_000, Fraction.Microseconds(4000, 9), Fraction.Microseconds(500, 9), 8);

    public static ScanProfile TitanEightGrid { get; } = new(500_000, Fraction.Microseconds(528), Fraction.Microseconds(66), 8);

    public static ScanProfile TitanMultiplexed { get; } = TitanEightGrid with { FramesPerScan = 2 };

    /// <summary>500 us for each grid, and as long again for the keys.</summary>
    public static ScanProfile EqualSlots { get; } =
        TitanMultiplexed with { Slot = Fraction.Microseconds(500), KeyPulse = Fraction.Microseconds(500, 8) };

    public Dimming Dimming { get; init; } = Dimming.Titan;

    /// <summary>Whether the key scan takes time of its own, in which it pulses the SEG pins.</summary>
    public bool HasKeyWindow => PulsesPerFrame > 0 && KeyPulse.Whole > SimTime.Zero;

    /// <summary>The same counts of cycles, of an oscillator with another nominal frequency.</summary>
    public ScanProfile At(long hertz) =>
        this with { OscillatorHz = hertz, Slot = Slot.Times(OscillatorHz, hertz), KeyPulse = KeyPulse.Times(OscillatorHz, hertz) };
}
