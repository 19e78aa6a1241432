using Htm16xx.Sim.Captures;

namespace Htm16xx.Sim.Replay;

/// <summary>What the user said about the chip and its surroundings. Null is not said.</summary>
internal sealed record StimulusOptions
{
    /// <summary>A part's name, or a part file.</summary>
    public string? Chip { get; init; }

    /// <summary>A board's name, or a board file.</summary>
    public string? Board { get; init; }

    /// <summary>What the board and the capture decide is filled in later.</summary>
    public ChipSetup Setup { get; init; } = new();

    /// <summary>Each as <c>KEY@FROM..TO</c>.</summary>
    public IReadOnlyList<string> Presses { get; init; } = [];

    public double? Vdd { get; init; }

    public CaptureOptions Capture { get; init; } = new();
}
