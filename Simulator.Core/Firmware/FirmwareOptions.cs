namespace Htm16xx.Sim.Firmware;

/// <summary>What the user said about running firmware. Null is not said.</summary>
internal sealed record FirmwareOptions
{
    public const long SlowestClockHz = 1_000;
    public const long FastestClockHz = 64_000_000;

    /// <summary>An MCU's name, or an Arduino board's.</summary>
    public string? Mcu { get; init; }

    public long? ClockHz { get; init; }

    public SimTime? Duration { get; init; }

    /// <summary>The runner's program, in place of the one that would be built.</summary>
    public string? Runner { get; init; }

    /// <summary>For how long the runner may be silent before it is taken to have hung.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>Runs one instruction at a time: the plain twin of running in batches.</summary>
    public bool IsStepped { get; init; }
}
