using System.Text.Json;

namespace Htm16xx.Sim.Tests.Parts;

public class ElectricalTests
{
    // From each sheet's operating range, the heading of its timing table, and its absolute maximum for an input.
    [Theory]
    [InlineData("HTM1616 HTM1618 HTM1620 HTM1620B HTM1628 HTM1630 HTM1667 HTM1668", "2.8 5 5.5", "4.5 - 5.5", 0.5)]
    [InlineData("HTM1629A HTM1629B HTM1629C HTM1629D HTM1629E HTM1629F HTM1638 HTM1639 AiP1618 AiP1628", "3 5 5.5", "4.5 - 5.5", 0.5)]
    [InlineData("TM1616 TM1618 TM1620B SM1628C", "4.5 5 5.5", "4.5 - 5.5", 0.5)]
    [InlineData("TM1620 TM1629A", "3 5 6", "- 5 -", 0.5)]
    [InlineData("TM1628 TM1630", "- 5 -", "- 5 -", 0.5)]
    [InlineData("TM1638", "- 5 -", "4.5 - 5.5", 0.5)]
    [InlineData("TM1639", "3 5 6", "4.5 - 5.5", 0.5)]
    [InlineData("TM1649", "3.3 5 5.5", "4.5 - 5.5", 0.3)]
    [InlineData("TM1668", "", "", null)]
    [InlineData("FD620", "3 3.3 5.5", "- 5 -", 0.5)]
    [InlineData("FD628", "2.97 5 5.5", "- 5 -", 0.5)]
    [InlineData("PT6961", "3 5 5.5", "", 0.5)]
    [InlineData("PT6964", "4.5 5 5.5", "", 0.3)]
    [InlineData("CS1694", "4.5 5 5.5", "", 0.5)]
    public void Supplies_are_those_of_the_datasheet(string parts, string supply, string timed, double? past)
    {
        foreach (string part in parts.Split(' '))
        {
            JsonElement table = Htm.Run("chips", part, "--json").Json.GetProperty("electrical");

            Row(table, "supply_v").Should().Be(supply, part);
            Row(table, "timing_supply_v").Should().Be(timed, part);
            Row(table, "absolute_input_past_supply_v").Should().Be(past is null ? "" : $"- - {past}", part);
        }
    }

    [Theory]
    [InlineData("TM1618", "pull-up inside +13.3 kohm")]
    [InlineData("TM1649", "pull-up to add on data +1-10 kohm")]
    [InlineData("TM1638", "pull-up inside +not in the datasheet")]
    [InlineData("TM1638", "GRID sink current +at least 80 mA, typically 140")]
    [InlineData("HTM1628", "supply +2.8-5.5 V, typically 5")]
    [InlineData("HTM1628", "packages +SOP28, SSOP28")]
    [InlineData("HTM1628", @"contradicts itself[\s\S]*RAM ends at 0D[\s\S]*8\*4")]
    [InlineData("TM1649", @"contradicts itself[\s\S]*tWAIT[\s\S]*450 kHz")]
    [InlineData("TM1668", "supply +not in the datasheet")]
    public void The_chips_command_shows_the_table_and_the_contradictions(string part, string pattern) =>
        Htm.Run("chips", part).Out.Should().MatchRegex(pattern);

    [Fact]
    public void A_sheet_without_contradictions_has_none_listed()
    {
        Htm.Run("chips", "HTM1629B").Out.Should().NotContain("contradicts");
        Htm.Run("chips", "HTM1629B", "--json").Json.GetProperty("contradictions").GetArrayLength().Should().Be(0);
    }

    [Fact]
    public void The_package_whose_pins_are_numbered_is_one_of_the_parts() =>
        PartCatalog.All.Should().OnlyContain(part => part.Pinout == null || part.Electrical.Packages.Contains(part.Pinout.Package));

    private static string Row(JsonElement table, string name)
    {
        JsonElement row = table.GetProperty(name);
        return row.ValueKind == JsonValueKind.Null
            ? ""
            : string.Join(' ', row.EnumerateObject().Take(3).Select(column => column.Value.GetRawText().Replace("null", "-")));
    }
}
