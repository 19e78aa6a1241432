using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards.Learning;

internal enum Certainty
{
    /// <summary>No reading stands out, or none fits.</summary>
    Unsure,

    /// <summary>One reading is well ahead, but partly because panels are usually wired that way.</summary>
    Likely,

    /// <summary>The evidence alone decides the digits, their order, their segments and any point that was lit.</summary>
    Settled,
}

/// <summary>A display that was seen, and on which the readings still in question disagree.</summary>
/// <param name="Capture">From 0.</param>
/// <param name="Time">When it first appeared.</param>
/// <param name="Texts">What it may have read, the likeliest first.</param>
internal sealed record Disagreement(int Capture, SimTime Time, IReadOnlyList<string> Texts);

/// <summary>What was learnt of a panel's wiring.</summary>
/// <param name="Certainty">How far the board can be trusted.</param>
/// <param name="Board">The likeliest wiring, without the LEDs that are no part of a digit; null when nothing fits.</param>
internal sealed record Lesson(Certainty Certainty, Board? Board)
{
    /// <summary>Every other LED that was seen lit.</summary>
    public IReadOnlyList<Led> OtherLeds { get; init; } = [];

    /// <summary>What the evidence decides, as sentences.</summary>
    public IReadOnlyList<string> Settled { get; init; } = [];

    /// <summary>What it does not, as sentences.</summary>
    public IReadOnlyList<string> Open { get; init; } = [];

    /// <summary>What the displays could not show either way, and does not make a digit read wrongly, as sentences.</summary>
    public IReadOnlyList<string> Assumed { get; init; } = [];

    /// <summary>The display whose text would decide the most; null when the readings agree on all that were seen.</summary>
    public Disagreement? Disagreement { get; init; }

    /// <summary>A display not yet seen that would decide, such as "a 7"; null when none is needed.</summary>
    public string? Wanted { get; init; }

    /// <summary>Whether the text of the displays that were seen is beyond doubt, even if that of others would not be.</summary>
    public bool ReadsWhatWasSeen { get; init; }

    /// <summary>All that is not settled, for the top of the board file.</summary>
    public IEnumerable<string> Remarks => [.. Open.Select(line => $"Not settled: {line}"), .. Assumed.Select(line => $"Assumed: {line}")];

    /// <summary>The board to keep. Doubt goes into its name, so that it is seen wherever the board is used.</summary>
    public Board ToBoard(string name) => Board! with
    {
        Name = Certainty == Certainty.Settled ? name : name + Boards.Board.NotSettled,
        Leds = [.. OtherLeds.Select(led => ($"{PinName.Of("seg", led.Segment)}_{PinName.Of("grid", led.Grid)}", led))],
    };
}
