using static System.FormattableString;

namespace Htm16xx.Sim.Checking;

/// <summary>How much of a run was not checked.</summary>
/// <param name="Clocks">Rising CLK edges while STB was low.</param>
/// <param name="UncheckedClocks">Those in a transaction that was already open when a capture began or resumed.</param>
/// <param name="Unsettled">The timing rules that the input could not settle.</param>
internal sealed record Coverage(long Clocks, long UncheckedClocks, IReadOnlyList<TimingResult> Unsettled)
{
    /// <summary>What begins a transaction.</summary>
    public string Opening { get; init; } = "falling STB";

    /// <summary>In words; null when everything was checked.</summary>
    public string? Describe()
    {
        List<string> gaps = [];
        if (UncheckedClocks > 0)
            gaps.Add(Invariant($"{UncheckedClocks} of {Clocks} clocks ({Percent}), sent after a {Opening} that was not captured"));
        if (Unsettled.Any(timing => timing.Verdict == TimingVerdict.NotChecked))
            gaps.Add("timing, because the input has no times");
        else if (Unsettled.Count > 0)
            gaps.Add($"{string.Join(", ", Unsettled.Select(timing => timing.Rule))}, which the sample rate leaves unproven");
        return gaps.Count == 0 ? null : $"Not checked: {string.Join("; ", gaps)}.";
    }

    // Rounded down, so that 100% means all.
    private string Percent => 100 * UncheckedClocks / Clocks is > 0 and long share ? Invariant($"{share}%") : "under 1%";
}
