using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards;

/// <summary>Reads a board file.</summary>
internal static class BoardFile
{
    public const int Version = 1;

    private const int MaxDigits = 64;

    public static Board Read(string path, Part part, string? text = null)
    {
        List<string> notes = [];
        TomlNode root = TomlFile.Read(path, "board", Version, text, notes)
            .Allowing("version", "name", "key_isolation", "digit", "leds", "buttons");
        IReadOnlyList<TomlNode> digits = root.Find("digit")?.Items ?? [];
        if (digits.Count > MaxDigits)
            throw digits[MaxDigits].Error($"a board has at most {MaxDigits} digits. Remove some.");
        string name = root.Find("name")?.Text ?? Path.GetFileNameWithoutExtension(path);
        return new Board(name, [.. digits.Select(digit => ReadDigit(digit, part))])
        {
            Leds =
                [.. (root.Find("leds")?.Entries ?? []).Select(entry => (entry.Name, ReadLed(entry, null, part) ?? throw NotAnLed(entry)))],
            Buttons = [.. (root.Find("buttons")?.Entries ?? []).Select(entry => (entry.Name, ReadKey(entry, part)))],
            Isolation = root.Find("key_isolation") is TomlNode isolation ? ReadIsolation(isolation) : KeyIsolation.None,
            Notes = [.. notes.Select(note => $"{path}: {note}")],
        };
    }

    private static KeyIsolation ReadIsolation(TomlNode node) => node.Text.Trim().ToUpperInvariant() switch
    {
        "NONE" => KeyIsolation.None,
        "DIODES" => KeyIsolation.Diodes,
        "RESISTORS" => KeyIsolation.Resistors,
        _ => throw node.Error("key_isolation must be \"none\", \"diodes\" or \"resistors\"."),
    };

    private static Digit ReadDigit(TomlNode table, Part part)
    {
        table.Allowing("common", "segments", "colon");
        TomlNode? common = table.Find("common");
        if (common is not null && (PinName.Number(common.Text.Trim(), "SEG") ?? PinName.Number(common.Text.Trim(), "GRID")) is null)
            throw common.Error($"'{common.Text}' is not a pin. Write the digit's common pin, as \"GRID1\" or \"SEG1\".");
        TomlNode segments = table.Find("segments") ?? throw table.Error("a digit lists its pins. Add: segments = [\"SEG1\", ...]");
        if (segments.Items.Count is not (7 or 8))
            throw segments.Error(
                $"segments lists a to g and perhaps dp, and this has {segments.Items.Count} pins. Use \"\" for a missing one.");
        Led?[] leds = [.. segments.Items.Select(item => ReadLed(item, common?.Text, part)).Append(null).Take(8)];
        return new Digit(leds, table.Find("colon") is TomlNode colon ? ReadLed(colon, common?.Text, part) : null);
    }

    // A pair, or one pin that the digit's common pin completes.
    private static Led? ReadLed(TomlNode node, string? common, Part part)
    {
        if (node.Text.Trim().Length == 0)
            return null;
        string pair = node.Text.Contains('/', StringComparison.Ordinal) ? node.Text : $"{node.Text}/{common}";
        Led led = PinName.Pair(pair) ?? throw NotAnLed(node);
        return Board.NoSuchLed(part, led) is string problem ? throw node.Error($"{problem} Check the pin, and {Setting.Chip}.") : led;
    }

    private static InputException NotAnLed(TomlNode node) => node.Error(
        $"'{node.Text}' does not name an LED. Give one SEG pin and one GRID pin, as \"SEG9/GRID1\"; a digit's common pin counts as one.");

    private static Key ReadKey(TomlNode node, Part part) =>
        !Key.TryParse(node.Text, out Key key)
            ? throw node.Error($"'{node.Text}' is not a key. Write \"K1/KS3\", or \"KEY1\" for a touch pad.")
        : !part.HasKey(key) ? throw node.Error($"{Board.NoSuchKey(part, key)} Check the key, and {Setting.Chip}.")
        : key;
}
