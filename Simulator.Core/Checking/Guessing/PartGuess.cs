using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Checking.Guessing;

/// <summary>When a run may go on with no part named.</summary>
internal enum PartGuessing
{
    /// <summary>Its result depends on the part throughout, as a scan waveform or a recorded vector does.</summary>
    Never,

    /// <summary>It names the keys that were read, and so the parts that fit must agree on them.</summary>
    IfKeysAgree,

    Always,
}

/// <summary>The parts that a chip may be, when none was named.</summary>
internal sealed class PartGuess
{
    private const int NamesShown = 6;
    private const string AckCaveat = " If it is a TM1637 or TM1651, the firmware is wrong: its bytes lack the ninth clock, for the ACK.";

    private readonly PartFit fit;

    /// <param name="fit">The parts.</param>
    /// <param name="judgesVolts">Whether their supplies and thresholds matter.</param>
    public PartGuess(PartFit fit, bool judgesVolts)
    {
        this.fit = fit;
        Alikes = [.. fit.Parts
            .GroupBy(part => (part.Limits, part.Behaviour, part.IsMultiplexed, part.RamBytes, string.Concat(fit.Conflicts(part)),
                judgesVolts ? part.Electrical : null))
            .Select(alike => alike.ToArray())];
    }

    /// <summary>The parts in groups that this traffic would get the same findings on. The likeliest part opens the first.</summary>
    public IReadOnlyList<IReadOnlyList<Part>> Alikes { get; }

    /// <inheritdoc cref="PartFit.KeysAgree"/>
    public bool KeysAgree => fit.KeysAgree;

    /// <summary>What was guessed, and from what.</summary>
    public string Note
    {
        get
        {
            Part likeliest = fit.Parts[0];
            string parts = fit.IsExact
                ? $"which fits {Names(fit.Parts)}. It is shown as a {likeliest.Name}"
                : $"which no part fits; the nearest are {Names(fit.Parts)}. It is shown as a {likeliest.Name}, "
                    + $"which {string.Join(" and ", fit.Conflicts(likeliest))}";
            return $"No part was named. The traffic has {fit.Habits}, {parts}"
                + (fit.Parts.Count > 1 ? ", and only what holds on all of them is reported." : ".")
                + (likeliest.Protocol.TwoWire is { IsAcknowledged: false } ? AckCaveat : "")
                + (KeysAgree ? "" : $" They differ in which keys the key bytes mean, so keys are not named without {Setting.Chip}.");
        }
    }

    /// <summary>Such as <c>TM1628, TM1668 and 7 more</c>.</summary>
    public static string Names(IReadOnlyList<Part> parts)
    {
        int shown = parts.Count > NamesShown + 1 ? NamesShown : parts.Count - 1;
        string last = shown < parts.Count - 1 ? $"{parts.Count - shown} more" : parts[^1].Name;
        return shown == 0 ? last : $"{string.Join(", ", parts.Take(shown).Select(part => part.Name))} and {last}";
    }
}
