namespace Htm16xx.Sim;

/// <summary>How much a finding matters.</summary>
public enum Severity
{
    /// <summary>Worth knowing.</summary>
    Note,

    /// <summary>May well work, but drops data or relies on behaviour that no datasheet gives.</summary>
    Warning,

    /// <summary>The datasheet forbids it.</summary>
    Error,
}
