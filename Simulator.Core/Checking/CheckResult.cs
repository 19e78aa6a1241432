using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Firmware;

namespace Htm16xx.Sim;

/// <summary>The outcome of checking a capture, a vector or firmware.</summary>
public sealed class CheckResult
{
    internal CheckResult(SourceSummary source, IReadOnlyList<ChipResult> chips, IReadOnlyList<string> notes)
    {
        Source = source;
        Chips = chips;
        Notes = notes;
    }

    /// <summary>Whether every chip passed.</summary>
    public bool Passed => Chips.All(chip => chip.Passed);

    /// <summary>At least one, in the order of their channels.</summary>
    public IReadOnlyList<ChipResult> Chips { get; }

    /// <summary>What was assumed or worked out in reading the input, a sentence or two each.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal SourceSummary Source { get; }

    /// <summary>What firmware printed; null for any other source.</summary>
    internal SerialLog? Serial { get; init; }

    internal IEnumerable<Finding> Findings => Chips.SelectMany(chip => chip.Findings);
}
