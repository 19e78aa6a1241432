namespace Htm16xx.Sim.Rules;

/// <summary>One cause, one finding: says which findings are only symptoms of which.</summary>
internal static class Causes
{
    private static readonly RuleId[] Diagnoses = [RuleId.SlowLine, RuleId.BitOrder, RuleId.StbPerByte, RuleId.GarbledTraffic];

    // These hold whatever the bytes were taken to mean.
    private static readonly RuleId[] NeverSymptoms =
        [.. Diagnoses, RuleId.InputLevel, RuleId.SupplyRange, RuleId.TruncatedCapture, RuleId.StbNeverHigh,
            RuleId.TouchClockWidth, RuleId.TouchRetry, RuleId.TouchInvalidWord];

    // A symptom that fired more often than its cause has another cause too, and stays on its own.
    private static readonly (RuleId Cause, RuleId Symptom)[] Pairs =
    [
        (RuleId.ClkPulseWidth, RuleId.ClkFrequency),
        (RuleId.SlowRise, RuleId.KeyMismatch),
        (RuleId.SlowRise, RuleId.ImplausibleKeyBits),
        (RuleId.DoubleSelect, RuleId.KeyMismatch),
        (RuleId.KeyMismatch, RuleId.ImplausibleKeyBits),
        (RuleId.DataWithoutAddress, RuleId.FixedAddressBurst),
        (RuleId.StalledBus, RuleId.TruncatedCapture),
        (RuleId.ClkFrequency, RuleId.ReadClock),
        (RuleId.MissingAck, RuleId.KeyMismatch),
    ];

    /// <summary>Whether it is about the traffic as a whole.</summary>
    public static bool IsDiagnosis(Finding finding) => Diagnoses.Contains(finding.Definition.Id);

    /// <summary>Sets each finding's <see cref="Finding.Cause"/>, to one that has none itself.</summary>
    public static void Fold(IReadOnlyList<Finding> findings, FindingLog log)
    {
        foreach (Finding finding in findings)
        {
            finding.Cause = findings.FirstOrDefault(other => IsDiagnosisOf(other, finding))
                ?? findings.FirstOrDefault(other => Explains(other, finding, log));
        }

        foreach (Finding finding in findings)
        {
            while (finding.Cause?.Cause is Finding deeper)
                finding.Cause = deeper == finding ? null : deeper;
        }
    }

    /// <summary>For findings picked from several runs: one stays folded only if its cause was picked too.</summary>
    public static Finding[] Among(Finding[] picked)
    {
        foreach (Finding finding in picked)
            finding.Cause = Array.Find(picked, other => other.Rule == finding.PartOf && other.Cause is null);
        return picked;
    }

    private static bool IsDiagnosisOf(Finding cause, Finding symptom)
    {
        RuleId id = cause.Definition.Id;
        if (!Diagnoses.Contains(id) || NeverSymptoms.Contains(symptom.Definition.Id))
            return false;

        // Timing is wrong or right in any bit order and any framing, but says nothing of traffic that is not this chip's.
        bool isOfTiming = symptom.Limit is not null || symptom.Definition.Id is RuleId.CoarseSampling or RuleId.EarlySample;
        return cause.Severity == Severity.Error && (id == RuleId.GarbledTraffic || !isOfTiming);
    }

    private static bool Explains(Finding cause, Finding symptom, FindingLog log)
    {
        (RuleId Cause, RuleId Symptom) pair = (cause.Definition.Id, symptom.Definition.Id);
        return cause != symptom && (pair == (RuleId.ReadWait, RuleId.ReadWaitMargin)
            || log.CauseOf(pair.Symptom, symptom.Count) == pair.Cause
            || (Pairs.Contains(pair) && symptom.Count <= cause.Count));
    }
}
