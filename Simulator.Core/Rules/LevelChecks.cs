using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Signals;
using static System.FormattableString;

namespace Htm16xx.Sim.Rules;

/// <summary>The checks on volts: the supply against the part's range, and the bus's levels against the supply.</summary>
/// <param name="log">Where findings go.</param>
/// <param name="part">The chip.</param>
/// <param name="vdd">Its supply, in volts.</param>
internal sealed class LevelChecks(FindingLog log, Part part, double vdd)
{
    /// <summary>Levels past the supply or ground are let through.</summary>
    public bool IgnoresRails { get; init; }

    /// <summary>Returns a note if the supply is allowed, but lower than the one that the timing limits are stated for.</summary>
    public string? CheckSupply(SimTime time)
    {
        Electrical sheet = part.Electrical;
        Rating allowed = sheet.AllowedSupply with { Typical = null };
        if (vdd < allowed.Least || vdd > allowed.Most)
        {
            string range = sheet.Supply is { IsRange: true }
                ? $"{part.Name} operates at {allowed.In("V")}"
                : $"no range is known for {part.Name}, and no part of its kind operates outside {allowed.In("V")}";
            log.Add(RuleId.SupplyRange, new Place(time), 0, Invariant($"VDD is {vdd:0.0#} V; {range}"));
            return null;
        }

        if (sheet.IsTimingStatedAt(vdd))
            return null;
        string stated = sheet.TimedSupply is { } timed
            ? $"is stated only for {timed.In("V")}"
            : "is stated for no particular supply, and that of its kind only for 4.5-5.5 V";
        return Invariant($"{part.Name}'s bus timing {stated}. At {vdd:0.0#} V the chip may be slower, so leave a margin.");
    }

    public void CheckInput(string pin, AnalogLevels levels)
    {
        double leastHigh = Millivolts(part.Limits.InputHighVolts ?? vdd * part.Limits.InputHigh);
        double mostLow = Millivolts(part.Limits.InputLowVolts ?? vdd * part.Limits.InputLow);
        if (Millivolts(levels.LowestHigh.Volts) < leastHigh)
            Add(levels.LowestHigh, $"{pin} is high at only", leastHigh);
        if (Millivolts(levels.HighestLow.Volts) > mostLow)
            Add(levels.HighestLow, $"{pin} is low at", mostLow);

        if (IgnoresRails)
            return;
        double past = part.Electrical.AllowedPastSupply;
        if (Millivolts(levels.HighestHigh.Volts) > Millivolts(vdd + past))
            Add(levels.HighestHigh, $"{pin} is above the supply, at", vdd + past);
        if (Millivolts(levels.LowestLow.Volts) < -past)
            Add(levels.LowestLow, $"{pin} is below ground, at", -past);
    }

    // Rounded to the millivolt, so that a level exactly at its limit passes.
    private static double Millivolts(double volts) => Math.Round(volts, 3);

    private void Add(Plateau plateau, string fault, double limit) => log.Add(RuleId.InputLevel, new Place(plateau.At), 0,
        Invariant($"{fault} {plateau.Volts:0.00} V; with VDD at {vdd:0.0#} V the limit is {limit:0.00} V"));
}
