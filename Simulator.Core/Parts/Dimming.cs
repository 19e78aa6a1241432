namespace Htm16xx.Sim.Parts;

/// <summary>When in its slot a grid is driven, in sixteenths of the slot.</summary>
/// <param name="Duties">For how long, at each brightness.</param>
/// <param name="LeadIn">How long after the start.</param>
/// <param name="PowerOnBrightness">Which of them holds until one is set.</param>
internal sealed record Dimming(IReadOnlyList<int> Duties, int LeadIn, int PowerOnBrightness)
{
    public static Dimming Titan { get; } = new([1, 2, 4, 10, 11, 12, 13, 14], LeadIn: 1, PowerOnBrightness: 0);

    /// <summary>The TM1650's.</summary>
    public static Dimming Eighths { get; } = new([2, 4, 6, 8, 10, 12, 14, 16], LeadIn: 0, PowerOnBrightness: 7);

    /// <summary>An unknown brightness is taken to be the highest.</summary>
    public int DutyAt(int? brightness) => Duties[brightness ?? (Duties.Count - 1)];
}
