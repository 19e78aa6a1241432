namespace Htm16xx.Sim.Protocols;

/// <summary>What a host drives: a chip, or a list of edges.</summary>
internal interface IHostPins
{
    SimTime Now { get; }

    void WaitUntil(SimTime time);

    /// <summary>Sets some of the <see cref="Pins"/> now, and leaves the others.</summary>
    void Set(ulong pins, ulong levels);
}

/// <summary>Pins with a chip behind them, which answers.</summary>
internal interface IAnsweringPins : IHostPins
{
    /// <summary>Reads the line that carries key bits.</summary>
    bool SampleKeyLine();

    bool SampleTouchData();
}
