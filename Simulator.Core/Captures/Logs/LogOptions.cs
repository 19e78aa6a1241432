using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>What the user said about a byte log. Whatever is null is worked out from the log.</summary>
/// <param name="Radix">Of the numbers that do not state their own.</param>
/// <param name="BitOrder">How the writer of the log made bytes of the bits.</param>
/// <param name="Part">The chip, which lost framing must fit.</param>
internal readonly record struct LogOptions(Radix? Radix = null, BitOrder? BitOrder = null, Part? Part = null)
{
    /// <summary>As a message calls it.</summary>
    public string PartName => Part is null ? "the known parts" : $"the {Part.Name}";
}
