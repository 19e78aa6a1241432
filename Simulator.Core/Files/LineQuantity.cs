using System.Globalization;
using System.Text.RegularExpressions;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Files;

/// <summary>A line's pull-up and capacitance as people type them: <c>10k</c>, <c>4k7</c>, <c>none</c>, <c>100pF</c>.</summary>
internal static partial class LineQuantity
{
    public const string WantedPullUp = "a resistance from 100 to 10M, such as 10k or 4.7k, or none";
    public const string WantedCapacitance = "a capacitance from 1pF to 1uF with its unit, such as 100pF or 10nF";

    /// <summary>Infinite for none; null for anything that is not <see cref="WantedPullUp"/>.</summary>
    public static double? Ohms(string text)
    {
        if (text.Trim().Equals("none", StringComparison.OrdinalIgnoreCase))
            return double.PositiveInfinity;
        Match match = Resistance().Match(text);
        double scale = match.Groups["scale"].Value.ToLowerInvariant() switch { "k" => 1e3, "m" => 1e6, _ => 1 };
        return match.Success && NumberIn(match) * scale is double ohms && LineLoad.IsPullUp(ohms) ? ohms : null;
    }

    /// <summary>Null for anything that is not <see cref="WantedCapacitance"/>.</summary>
    public static double? Picofarads(string text)
    {
        Match match = Capacitance().Match(text);
        double scale = match.Groups["scale"].Value.ToLowerInvariant() switch { "p" => 1, "n" => 1e3, _ => 1e6 };
        return match.Success && NumberIn(match) * scale is double value && LineLoad.IsCapacitance(value) ? value : null;
    }

    // The fraction follows a point, or the scale's letter as on a circuit diagram.
    private static double NumberIn(Match match) =>
        double.Parse($"{match.Groups["whole"]}.{match.Groups["fraction"]}0", CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^\s*(?<whole>[0-9]{1,9})((\.(?<fraction>[0-9]+))? ?(?<scale>[kKM])?|(?<scale>[kKM])(?<fraction>[0-9]+))"
        + @" ?([Oo]hms?|R|\u03A9|\u2126)?\s*$")]
    private static partial Regex Resistance();

    [GeneratedRegex(@"^\s*(?<whole>[0-9]{1,9})((\.(?<fraction>[0-9]+))? ?(?<scale>[pnuPNU\u00B5\u03BC])"
        + @"|(?<scale>[pn])(?<fraction>[0-9]+))[Ff]?\s*$")]
    private static partial Regex Capacitance();
}
