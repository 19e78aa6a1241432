namespace Htm16xx.Sim;

/// <summary>How the traffic stands to one timing limit.</summary>
public enum TimingVerdict
{
    /// <summary>The limit was kept, whatever the sampling hid.</summary>
    Pass,

    /// <summary>The limit lies within one sample of the measurement.</summary>
    Unproven,

    /// <summary>The limit was broken, whatever the sampling hid.</summary>
    Fail,

    /// <summary>The traffic never had this interval.</summary>
    NotSeen,

    /// <summary>The input has no times.</summary>
    NotChecked,
}
