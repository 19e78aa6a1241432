namespace Htm16xx.Sim.Signals;

/// <summary>The level that a pulse settled at: not its slopes or ringing.</summary>
/// <param name="Volts">The level.</param>
/// <param name="At">When the pulse began.</param>
internal readonly record struct Plateau(double Volts, SimTime At);

/// <summary>The extremes among the pulses of an analog channel.</summary>
internal readonly record struct AnalogLevels(Plateau LowestLow, Plateau HighestLow, Plateau LowestHigh, Plateau HighestHigh)
{
    /// <summary>Of a line whose every pulse is alike.</summary>
    public static AnalogLevels Steady(double low, double high, SimTime at = default) =>
        new(new Plateau(low, at), new Plateau(low, at), new Plateau(high, at), new Plateau(high, at));

    /// <summary>For a reader whose times are counts of samples until it hands them over.</summary>
    public AnalogLevels Retimed(Func<SimTime, SimTime> timeOf)
    {
        return new AnalogLevels(Moved(LowestLow), Moved(HighestLow), Moved(LowestHigh), Moved(HighestHigh));

        Plateau Moved(Plateau plateau) => plateau with { At = timeOf(plateau.At) };
    }
}
