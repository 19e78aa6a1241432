using System.Globalization;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Parts;

/// <summary>The <c>[two_wire]</c> table of a part file: what only the parts without STB have.</summary>
internal static class TwoWireTable
{
    public const string Name = "two_wire";

    private static readonly (string Table, string Key)[] ThreeWireKeys =
    [
        ("pins", "separate_dout"), ("keys", "bytes"), ("behaviour", "ignores_unused_bits"), ("limits", "stb_pulse_width"),
        ("limits", "clk_to_stb"), ("limits", "read_wait"), ("limits", "read_wait_margin"),
    ];

    /// <summary>Refuses what the file says of a bus that its base does not have.</summary>
    public static void RefuseOtherBus(Part start, TomlNode root)
    {
        if (!start.IsTwoWire && root.Find(Name) is TomlNode table)
            throw table.Error($"{start.Name} is a three-wire part. Remove this table, or start from a two-wire part such as TM1637.");
        foreach ((string tableName, string key) in start.IsTwoWire ? ThreeWireKeys : [])
        {
            if (root.Find(tableName)?.Find(key) is TomlNode node)
                throw node.Error($"{key} is for three-wire parts, and {start.Name} has two wires. Remove it.");
        }
    }

    public static Part Read(Part part, TomlNode table)
    {
        table.Allowing("grids_source", "wraps_after", "read_clk_period", "start_stop_time", "input_high_volts", "input_low_volts",
            "debounces_keys", "scans_keys_only_when_on");
        BusLimits limits = part.Limits with
        {
            ReadClkPeriod = Time("read_clk_period") ?? part.Limits.ReadClkPeriod,
            StartStopTime = Time("start_stop_time") ?? part.Limits.StartStopTime,
            InputHighVolts = Volts("input_high_volts") ?? part.Limits.InputHighVolts,
            InputLowVolts = Volts("input_low_volts") ?? part.Limits.InputLowVolts,
        };
        if (limits.InputLowVolts >= limits.InputHighVolts)
            throw table.Error("input_low_volts must be below input_high_volts. Correct one.");
        int? wrapsAfter = table.Find("wraps_after")?.Integer(part.RamBytes - 1, RamLayout.Addresses - 1);
        return part with
        {
            GridsSource = table.Find("grids_source")?.Flag ?? part.GridsSource,
            Ram = part.Ram with { WrapsAfter = wrapsAfter ?? part.Ram.WrapsAfter },
            Limits = limits,
            Behaviour = part.Behaviour with
            {
                DebouncesKeys = table.Find("debounces_keys")?.Flag ?? part.Behaviour.DebouncesKeys,
                ScansKeysOnlyWhenOn = table.Find("scans_keys_only_when_on")?.Flag ?? part.Behaviour.ScansKeysOnlyWhenOn,
            },
        };

        SimTime? Time(string key) => table.Find(key) is TomlNode node ? PartFile.ReadTime(node, node.Text, SimTime.Zero) : null;
        double? Volts(string key) => table.Find(key) is TomlNode node ? SupplyTable.Volts(node) : null;
    }

    /// <summary>A two-wire part's file, from the text that a three-wire one would have.</summary>
    public static string Rewrite(string text, Part part)
    {
        IEnumerable<string> lines = text.Split("\n\n").Where(table => !table.StartsWith("[keys]", StringComparison.Ordinal))
            .SelectMany(table => table.TrimEnd('\n').Split('\n').Append(""))
            .Where(line => !ThreeWireKeys.Any(each => line.StartsWith($"{each.Key} =", StringComparison.Ordinal)));
        return string.Join('\n', lines) + string.Create(CultureInfo.InvariantCulture, $"""

            [{Name}]
            grids_source = {PartFileWriter.Flag(part.GridsSource)}
            # The last address that auto-increment reaches.
            wraps_after = {part.Ram.WrapsAfter}
            # 0 is no limit.
            read_clk_period = "{PartFileWriter.Time(part.Limits.ReadClkPeriod)}"
            start_stop_time = "{PartFileWriter.Time(part.Limits.StartStopTime)}"
            # These replace the shares of VDD.
            {(part.Limits.InputHighVolts is null ? "# " : "")}input_high_volts = {part.Limits.InputHighVolts ?? 2.2}
            {(part.Limits.InputLowVolts is null ? "# " : "")}input_low_volts = {part.Limits.InputLowVolts ?? 0.8}
            debounces_keys = {PartFileWriter.Flag(part.Behaviour.DebouncesKeys)}
            scans_keys_only_when_on = {PartFileWriter.Flag(part.Behaviour.ScansKeysOnlyWhenOn)}

            """);
    }
}
