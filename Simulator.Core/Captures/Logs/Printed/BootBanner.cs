using System.Text.RegularExpressions;

namespace Htm16xx.Sim.Captures.Logs.Printed;

/// <summary>What an ESP32 or an ESP8266 prints at each reset. It opens many a paste, and is full of numbers that look like bytes.</summary>
internal static partial class BootBanner
{
    /// <summary>A line of the banner as words alone; any other line as it is.</summary>
    public static LogLine AsProse(LogLine line) =>
        Line().IsMatch(line.Source.Text) ? new LogLine(line.Source, [], line.Source.Text, line.Stamp) : line;

    [GeneratedRegex("""
        rst:0x\w+\ \( | rst\ cause:\d | configsip: | SPIWP:0x | clk_drv:0x | clock\ div:\d | load[:\ ]0x\w{8},\ ?len | entry\ 0x4\w{7}\s*$
        | ho\ \d+\ tail\ \d | (?:^|>\ )(?:tail\ \d+ | (?:chksum|csum)\ 0x\w\w | v[0-9a-f]{8})\s*$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Line();
}
