namespace Htm16xx.Sim;

/// <summary>How much a finding matters.</summary>
public enum Severity
{
    /// <summary>Worth knowing.</summary>
    Note,

    /// <summary>Data is lost or the result is undocumented, though it often works.</summary>
    Warning,

    /// <summary>The datasheet forbids it.</summary>
    Error,
}
