namespace Htm16xx.Sim.Captures;

/// <summary>One line of a capture.</summary>
/// <param name="Index">The file's own 0-based number for it.</param>
/// <param name="Name">Its name; in a VCD, with its scopes, and <c>[n]</c> for a bit of a vector.</param>
/// <param name="IsAnalog">Whether its levels come from thresholding volts.</param>
internal sealed record Channel(int Index, string Name, bool IsAnalog = false)
{
    /// <summary>Other names of the same line.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];
}
