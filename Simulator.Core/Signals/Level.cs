namespace Htm16xx.Sim;

/// <summary>A pin's level. A SEG pin is high when it sources; a GRID pin and DOUT are low when they sink.</summary>
public enum Level
{
    /// <summary>Low.</summary>
    Low,

    /// <summary>High.</summary>
    High,

    /// <summary>It depends on RAM or a register that has not been written.</summary>
    Unknown,
}
