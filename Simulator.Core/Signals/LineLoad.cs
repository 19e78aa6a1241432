namespace Htm16xx.Sim.Signals;

/// <summary>What is on each line of a bus. A driven edge is instant; a line that is let go rises as its capacitance charges.</summary>
/// <param name="PullUpOhms">Infinite when there is none.</param>
/// <param name="Picofarads">To ground.</param>
internal sealed record LineLoad(double PullUpOhms, double Picofarads)
{
    public const double LeastOhms = 100;
    public const double MostOhms = 10e6;
    public const double LeastPicofarads = 1;
    public const double MostPicofarads = 1e6;

    // The load that the datasheets draw, and that most modules have.
    private const double UsualOhms = 10e3;
    private const double UsualPicofarads = 100;

    /// <summary>A line reads high from 0.6 of the supply, as an AVR's input does. Getting there takes this many time constants.</summary>
    public static double TimeConstantsToRise { get; } = -Math.Log(1 - 0.6);

    /// <summary>What is not said is as usual; null when nothing is, which makes the lines ideal.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of its range.</exception>
    public static LineLoad? Of(double? pullUpOhms, double? picofarads)
    {
        if (pullUpOhms is double ohms && !IsPullUp(ohms))
            throw new ArgumentOutOfRangeException(null, "PullUpOhms must be from 100 to 10 million, or infinity for none.");
        if (picofarads is double capacitance && !IsCapacitance(capacitance))
            throw new ArgumentOutOfRangeException(null, "LinePicofarads must be from 1 to 1 million.");
        return pullUpOhms is null && picofarads is null ? null : new LineLoad(pullUpOhms ?? UsualOhms, picofarads ?? UsualPicofarads);
    }

    public static bool IsPullUp(double ohms) => ohms is (>= LeastOhms and <= MostOhms) or double.PositiveInfinity;

    public static bool IsCapacitance(double picofarads) => picofarads is >= LeastPicofarads and <= MostPicofarads;

    /// <summary>In picoseconds, with other pull-ups of this conductance beside its own; infinite when there is none at all.</summary>
    public double TimeConstant(double otherSiemens) => Picofarads / ((1 / PullUpOhms) + otherSiemens);
}
