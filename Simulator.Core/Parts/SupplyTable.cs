using System.Globalization;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Parts;

/// <summary>The <c>[supply]</c> table of a part file: the values of the electrical table that rules go by.</summary>
internal static class SupplyTable
{
    private const double MostVolts = 50;

    public static Electrical Read(Electrical sheet, TomlNode table)
    {
        table.Allowing("range", "timing_range", "input_past_supply");
        return sheet with
        {
            Supply = ReadRange(table.Find("range"), sheet.Supply),
            TimedSupply = ReadRange(table.Find("timing_range"), sheet.TimedSupply),
            InputPastSupply = table.Find("input_past_supply") is TomlNode past ? Volts(past) : sheet.InputPastSupply,
        };
    }

    /// <summary>What the datasheet does not state is written as a comment, so that it does not come back as a fact.</summary>
    public static string Write(Electrical sheet) => string.Create(CultureInfo.InvariantCulture, $"""
        [supply]
        # In volts: the operating range, the range that the limits hold in, and how far an input may pass VDD or ground.
        {WriteRange("range", sheet.Supply)}
        {WriteRange("timing_range", sheet.TimedSupply)}
        {(sheet.InputPastSupply is null ? "# " : "")}input_past_supply = {sheet.AllowedPastSupply}
        """);

    private static string WriteRange(string key, Rating? range) => range is { IsRange: true } stated
        ? string.Create(CultureInfo.InvariantCulture, $"{key} = [{stated.Least}, {stated.Most}]")
        : $"# {key} = [4.5, 5.5]";

    // Repeating the base's range keeps the rest of its row.
    private static Rating? ReadRange(TomlNode? node, Rating? ofBase)
    {
        if (node is null)
            return ofBase;
        if (node.Items.Select(Volts).ToArray() is not [double least, double most] || least > most)
            throw node.Error($"{node.Name} is the least and the most volts, as in [3, 5.5].");
        return least == ofBase?.Least && most == ofBase.Value.Most ? ofBase : new Rating(least, Most: most);
    }

    public static double Volts(TomlNode node) => node.Value switch
    {
        long whole and >= 0 and <= (long)MostVolts => whole,
        double volts and >= 0 and <= MostVolts => volts,
        _ => throw node.Error($"{node.Name} is in volts, from 0 to {MostVolts}, without quotes."),
    };
}
