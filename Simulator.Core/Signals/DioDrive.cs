namespace Htm16xx.Sim;

/// <summary>What the host does with its DIO pin.</summary>
public enum DioDrive
{
    /// <summary>Drives it low.</summary>
    Low,

    /// <summary>Drives it high, which fights the chip during a key read.</summary>
    High,

    /// <summary>Leaves it to the pull-up and the chip.</summary>
    Released,
}
