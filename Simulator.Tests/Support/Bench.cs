namespace Htm16xx.Sim.Tests.Support;

/// <summary>Plays a trace straight into the model.</summary>
internal static class Bench
{
    public static ChipModel Play(this Trace trace, string part = "TM1638", bool powerOn = false, Sampling? sampling = null)
    {
        var chip = new ChipModel(PartCatalog.Get(part), new ChipSetup { PowerOn = powerOn });
        chip.Judge(sampling ?? Sampling.Exact);
        return trace.PlayInto(chip);
    }

    public static ChipModel PlayInto(this Trace trace, ChipModel chip)
    {
        chip.Apply(trace.Changes);
        chip.Finish(trace.End);
        return chip;
    }

    public static IEnumerable<string> Rules(this ChipModel chip) => Assessment.Of(chip).Findings.Select(finding => finding.Rule);

    /// <summary>Such as <c>error read-wait; read-wait-margin, note partial-byte</c>: each cause, then what it explains.</summary>
    public static string Verdict(this ChipModel chip, Severity least = Severity.Note)
    {
        IReadOnlyList<Finding> all = Assessment.Of(chip).Findings;
        return string.Join(", ", all.Where(cause => cause.PartOf is null && cause.Severity >= least).Select(cause => string.Join("; ",
            all.Where(symptom => symptom.PartOf == cause.Rule).Select(symptom => symptom.Rule)
                .Prepend($"{cause.Severity.Word()} {cause.Rule}"))));
    }

    public static Finding Finding(this ChipModel chip, string rule) => Assessment.Of(chip).Findings.Single(finding => finding.Rule == rule);

    public static TimingResult Timing(this ChipModel chip, string rule) =>
        Assessment.Of(chip).Timing.Single(result => result.Definition.Name == rule);

    /// <summary>Such as <c>3F -- 06</c>.</summary>
    public static string Ram(this ChipModel chip) =>
        string.Join(' ', chip.Display.Bytes(chip.Part).Select(value => value?.ToString("X2") ?? "--"));

    public static SimTime Ns(long count) => SimTime.FromNanoseconds(count);

    public static SimTime Us(long count) => SimTime.FromMicroseconds(count);

    public static SimTime Ms(long count) => SimTime.FromMilliseconds(count);
}
