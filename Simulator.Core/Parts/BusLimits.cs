namespace Htm16xx.Sim.Parts;

/// <summary>The serial interface's limits, under their datasheet meanings. Times are minima, but for the two output delays.</summary>
internal sealed record BusLimits
{
    /// <summary>PWCLK.</summary>
    public SimTime ClkPulseWidth { get; init; } = SimTime.FromNanoseconds(400);

    /// <summary>The period of fmax.</summary>
    public SimTime ClkPeriod { get; init; } = SimTime.FromMicroseconds(1);

    /// <summary>PWSTB.</summary>
    public SimTime StbPulseWidth { get; init; } = SimTime.FromMicroseconds(1);

    /// <summary>tSETUP.</summary>
    public SimTime DataSetup { get; init; } = SimTime.FromNanoseconds(100);

    /// <summary>tHOLD.</summary>
    public SimTime DataHold { get; init; } = SimTime.FromNanoseconds(100);

    /// <summary>tCLK-STB.</summary>
    public SimTime ClkToStb { get; init; } = SimTime.FromMicroseconds(1);

    /// <summary>tWAIT.</summary>
    public SimTime ReadWait { get; init; } = SimTime.FromMicroseconds(1);

    /// <summary>The longer tWAIT that some datasheets ask for in their text; zero on the rest.</summary>
    public SimTime ReadWaitMargin { get; init; }

    /// <summary>tPZL: falling CLK to DOUT low.</summary>
    public SimTime OutputLowDelay { get; init; } = SimTime.FromNanoseconds(100);

    /// <summary>tPLZ: falling CLK to DOUT released.</summary>
    public SimTime OutputReleaseDelay { get; init; } = SimTime.FromNanoseconds(300);

    /// <summary>VIH, as a share of VDD.</summary>
    public double InputHigh { get; init; } = 0.7;

    /// <summary>VIL, as a share of VDD.</summary>
    public double InputLow { get; init; } = 0.2;

    /// <summary>VIH, where the datasheet gives it in volts whatever the supply.</summary>
    public double? InputHighVolts { get; init; }

    /// <summary>VIL, likewise.</summary>
    public double? InputLowVolts { get; init; }

    /// <summary>Two-wire: the clock's period in a key read; zero where there is no separate limit.</summary>
    public SimTime ReadClkPeriod { get; init; }

    /// <summary>Two-wire: the setup and hold of a START or STOP; zero where the datasheet gives none.</summary>
    public SimTime StartStopTime { get; init; }
}
