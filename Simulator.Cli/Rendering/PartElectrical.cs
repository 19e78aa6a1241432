using System.Text.Json;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>A part's electrical table, with the same rows for people and for programs.</summary>
internal static class PartElectrical
{
    private const string NotStated = "not in the datasheet that we have";

    public static void Write(TextWriter output, Electrical sheet, bool gridsSource) => output.WriteTable("  ",
    [
        .. RowsOf(sheet, gridsSource).Select(row => new[] { row.Label, Describe(row) }),
        ["packages", string.Join(", ", sheet.Packages)],
    ]);

    public static void WriteFields(Utf8JsonWriter json, Electrical sheet)
    {
        foreach (Row row in RowsOf(sheet))
        {
            if (row.Rating is not Rating rating)
            {
                json.WriteNull(row.Field);
                continue;
            }

            json.Object(row.Field, () =>
            {
                json.Number("min", (decimal?)rating.Least);
                json.Number("typical", (decimal?)rating.Typical);
                json.Number("max", (decimal?)rating.Most);
                json.WriteString("condition", rating.Condition.Length > 0 ? rating.Condition : null);
            });
        }

        json.Strings("packages", sheet.Packages);
    }

    private static string Describe(Row row) => row.Rating switch
    {
        null => NotStated,
        { Condition: "" } rating => rating.In(row.Unit),
        { } rating => $"{rating.In(row.Unit)} ({rating.Condition})",
    };

    private static Row[] RowsOf(Electrical sheet, bool gridsSource = false) =>
    [
        new("supply", "supply_v", "V", sheet.Supply),
        new("bus timing stated for", "timing_supply_v", "V", sheet.TimedSupply),
        new("supply current", "supply_current_ma", "mA", sheet.SupplyCurrent),
        new(gridsSource ? "SEG sink current" : "SEG source current", "segment_current_ma", "mA", sheet.SegmentCurrent),
        new(gridsSource ? "GRID source current" : "GRID sink current", "grid_current_ma", "mA", sheet.GridCurrent),
        new("data sink current", "data_current_ma", "mA", sheet.DataCurrent),
        new("pull-up inside", "pull_up_inside_kohm", "kohm", sheet.PullUpInside),
        new("pull-up to add on data", "pull_up_outside_kohm", "kohm", sheet.PullUpOutside),
        new("pull-down on K pins", "key_pull_down_kohm", "kohm", sheet.KeyPullDown),
        new("oscillator", "oscillator_khz", "kHz", sheet.Oscillator),
        new("absolute: supply", "absolute_supply_v", "V", AtMost(sheet.MostSupply)),
        new("absolute: input past supply", "absolute_input_past_supply_v", "V", AtMost(sheet.InputPastSupply)),
        new("absolute: SEG current", "absolute_segment_current_ma", "mA", AtMost(sheet.MostSegmentCurrent)),
        new("absolute: GRID current", "absolute_grid_current_ma", "mA", AtMost(sheet.MostGridCurrent)),
    ];

    private static Rating? AtMost(double? most) => most is null ? null : new Rating(Most: most);

    private sealed record Row(string Label, string Field, string Unit, Rating? Rating);
}
