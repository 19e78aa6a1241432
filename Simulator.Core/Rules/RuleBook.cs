using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Rules;

/// <summary>Every rule, by identifier or name.</summary>
internal static class RuleBook
{
    public const int Count = (int)RuleId.CoarseSampling + 1;

    public static IReadOnlyList<Rule> All { get; } =
    [
        .. TimingRules.Create(),
        .. CommandRules.Create(),
        .. KeyRules.Create(),
        .. DisplayRules.Create(),
        .. TwoWireRules.Create(),
        .. DiagnosisRules.Create(),
        .. CaptureRules.Create(),
    ];

    public static Rule Get(RuleId id) => All[(int)id];

    public static Rule? Find(string name) => All.FirstOrDefault(rule => rule.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    public static Rule Get(string name) => Find(name) ?? throw new InputException(Unknown(name));

    public static string Unknown(string name) =>
        $"unknown rule '{name}'.{Spelling.Suggest(name, All.Select(rule => rule.Name))} 'htm16xx explain' lists the rules.";

    public static string Word(this Severity severity) => severity switch
    {
        Severity.Error => "error",
        Severity.Warning => "warning",
        _ => "note",
    };
}
