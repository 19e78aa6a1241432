namespace Htm16xx.Sim.Protocols;

/// <summary>The intervals that a host keeps.</summary>
internal sealed record HostTiming
{
    public SimTime ClkLow { get; init; } = SimTime.FromMicroseconds(1);

    public SimTime ClkHigh { get; init; } = SimTime.FromMicroseconds(1);

    public SimTime StbHigh { get; init; } = SimTime.FromMicroseconds(2);

    public SimTime ClkToStb { get; init; } = SimTime.FromMicroseconds(2);

    public SimTime ReadWait { get; init; } = SimTime.FromMicroseconds(3);

    /// <summary>Half a period of the touch clock.</summary>
    public SimTime TouchClock { get; init; } = SimTime.FromMicroseconds(25);

    /// <summary>How long before rising CLK the host moves DIO; null for as CLK falls.</summary>
    public SimTime? Setup { get; init; }

    /// <summary>How long after a read command's last rising CLK the host lets go of DIO; null for as CLK falls.</summary>
    public SimTime? Release { get; init; }

    /// <summary>How long after falling CLK the host reads a key bit; null for as CLK rises.</summary>
    public SimTime? Sample { get; init; }
}
