namespace Htm16xx.Sim.Captures.Logs.Printed;

/// <summary>What the words of a label hint at. They only tip a balance: traffic is what makes commands.</summary>
internal static class LabelWords
{
    /// <summary>Such as <c>TX</c> or <c>sendCommand</c>.</summary>
    public static bool NamesBus(string label) =>
        !label.Any(char.IsLetter) || NamesData(label) || NamesStartUp(label) || label.Split(' ').Any(IsBusWord);

    /// <summary>What follows a command, as in <c>cmd=C0 data=3F</c>.</summary>
    public static bool NamesData(string label) =>
        Last(label) is "data" or "dat" or "d" or "byte" or "bytes" or "val" or "value" or "payload" or "buf" or "buffer" or "seg" or "segs";

    /// <summary>What comes back from the chip.</summary>
    public static bool NamesAnswer(string label) => Last(label) is "miso" or "rx" or "in" or "read" or "got" or "key" or "keys" or "dout";

    /// <summary>Such as <c>digits</c> or <c>updateDisplay</c>.</summary>
    public static bool NamesPanel(string label) =>
        Array.Exists(["digit", "disp", "led", "seg", "grid", "ram", "show", "update", "refresh", "tm16"], label.Contains);

    /// <summary>Numbers that sketches often print, and that are never this bus's bytes.</summary>
    public static bool NamesOtherNumbers(string label) => label.Split(' ').Any(word => word is "mac" or "bssid" or "uid" or "rgb")
        || Last(label) is "div" or "divider" or "clock" or "speed" or "pin" || label.EndsWith("spi mode", StringComparison.Ordinal);

    public static bool NamesStartUp(string label) => Last(label) is "init" or "setup" or "begin" or "clear";

    public static bool NamesTime(string label) => Last(label) is "t" or "ts" or "time" or "ms" or "us" or "millis" or "micros";

    public static bool NamesMicroseconds(string label) => Last(label) is "us" or "micros";

    public static bool NamesLength(string label) => Last(label) is "n" or "len" or "length" or "size" or "count";

    /// <summary>Which of several chips, as in <c>chip 2:</c>.</summary>
    public static bool NamesChip(string label) => Last(label) is "chip" or "cs" or "stb" or "dev" or "device" or "module" or "display";

    private static bool IsBusWord(string word) =>
        word is "tx" or "rx" or "w" or "wr" or "r" or "rd" or "out" or "bus" or "dio" or "mosi" or "frame" or "packet"
        || Array.Exists(["cmd", "command", "send", "sent", "writ", "spi", "addr", "recv", "receiv"], word.Contains);

    private static string Last(string label) => label[(label.LastIndexOf(' ') + 1)..];
}
