using System.Text.RegularExpressions;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>Respells each <see cref="Files.Setting"/> in the library's text as its flag, ready to be pasted into a shell.</summary>
internal static partial class Flags
{
    public static string Spell(string text) => text.Contains('`') ? SettingPattern().Replace(text, Spell) : text;

    private static string Spell(Match setting)
    {
        if (FlagOf(setting.Groups["name"].Value) is not string flag)
            return setting.Value;
        Group value = setting.Groups["value"];
        return value.Success ? $"{flag} {ShellWord(value.Value.Replace("\"\"", "\"", StringComparison.Ordinal))}" : flag;
    }

    private static string? FlagOf(string name) => name switch
    {
        "Chip" or "Board" or "Stb" or "Clk" or "Dio" or "Dout" or "Bin2" or "Bin3" or "Deglitch" or "Vdd" or "Signals" or "Capture" =>
            "--" + name.ToLowerInvariant(),
        "Radix" => "--radix",
        "BitOrder" => "--bit-order",
        "Mcu" => "--mcu",
        "ClockHz" => "--clock",
        "Duration" => "--for",
        "PullUpOhms" => "--pull-up",
        "LinePicofarads" => "--capacitance",
        "PowerOn" => "--power-on",
        "SampleRateHz" => "--sample-rate",
        "Presses" => "--press",
        _ => null,
    };

    private static string ShellWord(string value) => value.Length > 0 && value.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '.')
        ? value
        : $"'{value.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    [GeneratedRegex("""`(?<name>\w+)( = "(?<value>([^"]|"")*)")?`""")]
    private static partial Regex SettingPattern();
}
