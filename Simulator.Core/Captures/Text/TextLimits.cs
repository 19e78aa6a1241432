namespace Htm16xx.Sim.Captures.Text;

/// <summary>How much a text capture may ask for. Each is far above real use; time is bounded by <see cref="SimTime.Limit"/>.</summary>
internal static class TextLimits
{
    /// <summary>A line of a CSV or a byte log, or one word of a VCD.</summary>
    public const int LineBytes = 1 << 20;

    /// <summary>Titles, settings and comments before the first row or keyword.</summary>
    public const int PreambleBytes = 1 << 20;

    /// <summary>Also the most channels, counting each bit of a bus.</summary>
    public const int CsvColumns = 4096;

    public const int VcdHeaderBytes = 64 << 20;

    public const int VcdVariables = 200_000;

    public const int VcdScopeDepth = 256;

    /// <summary>An identifier, or a name with its scopes.</summary>
    public const int VcdNameBytes = 4096;

    /// <summary>All names together, each with its scopes and each bit of a vector counted. Wide vectors are left out to fit.</summary>
    public const int VcdAllNamesBytes = 16 << 20;

    /// <summary>A wider vector is a memory, not a port, and is left out.</summary>
    public const int VcdVectorBits = 1024;

    public static string TimeTooFar =>
        $"the time is more than the limit of {SimTime.Limit.Picoseconds / SimTime.PerSecond / 86_400} days from zero. Check its unit.";
}
