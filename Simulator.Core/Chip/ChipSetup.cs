using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip;

/// <summary>How a chip is wired and started.</summary>
internal sealed record ChipSetup
{
    /// <summary>The run starts at power-on. Otherwise the firmware is already running, and the registers are unknown.</summary>
    public bool PowerOn { get; init; }

    /// <summary>Null for the part's nominal frequency.</summary>
    public long? OscillatorHz { get; init; }

    /// <summary>How far into its first frame the scan is at time 0.</summary>
    public SimTime Phase { get; init; }

    /// <summary>For how long a key's contact chatters after each press and release.</summary>
    public SimTime Bounce { get; init; }

    /// <summary>The keys have series diodes or resistors.</summary>
    public bool KeysIsolated { get; init; }

    /// <summary>The LEDs that the named board has; null when there is none, and any may be there.</summary>
    public LedSet? WiredLeds { get; init; }

    /// <summary>No other chip is known to share CLK and DIO, nor is there a channel on which one could be selected.</summary>
    public bool IsAloneOnBus { get; init; }

    /// <summary>A key read that stops inside a byte is no fault, but a version 1 vector may expect a finding for it.</summary>
    public bool NotesShortReads { get; init; }

    /// <summary>A level past the supply is no finding, as for a version 1 vector that does not expect one.</summary>
    public bool IgnoresRails { get; init; }

    /// <summary>What slows the lines that a live host lets go; null when they are ideal.</summary>
    public LineLoad? Load { get; init; }

    /// <summary>Key bits travel on DOUT, apart from DIN.</summary>
    public bool SeparateDout { get; init; }

    /// <summary>OMS is grounded.</summary>
    public bool TouchParallel { get; init; }

    /// <summary>LSC is grounded.</summary>
    public bool TouchLowPower { get; init; }

    /// <summary>The range of <see cref="Phase"/> and <see cref="Bounce"/>.</summary>
    public static bool IsShortTime(SimTime time) => time >= SimTime.Zero && time <= SimTime.FromSeconds(1);
}

/// <summary>Where the bits of a key read come from.</summary>
internal enum KeySource
{
    /// <summary>From the captured line, with nothing known of the keys.</summary>
    Captured,

    /// <summary>From the captured line, and they must agree with the presses.</summary>
    CapturedWithPresses,

    /// <summary>From the model: <see cref="Protocols.Pins.Dio"/> is only the host's side of the line.</summary>
    Modelled,
}
