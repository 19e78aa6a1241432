using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards;

/// <summary>Reads a board file.</summary>
internal static class BoardFile
{
    /// <summary>The newest. It adds digits of 14 and 16 segments, and dot matrices.</summary>
    public const int Version = 2;

    private const int MaxDigits = 64;
    private const int MaxMatrices = 16;

    // Much else ends in .toml, part files among it.
    public static OutputKind Kind { get; } = new("a board file", [], head =>
        head.StartsWith(BoardFileWriter.Heading, StringComparison.Ordinal)
        || head.Contains("[[digit]]", StringComparison.Ordinal) || head.Contains("[[matrix]]", StringComparison.Ordinal));

    /// <summary>The oldest version that can hold a board, so that as many releases as possible read it.</summary>
    public static int VersionFor(Board board) =>
        board.Matrices.Count == 0 && board.Digits.All(digit => digit.Kind == DigitKind.Seven) ? 1 : Version;

    public static Board Read(string path, Part part, string? text = null)
    {
        List<string> notes = [];
        TomlNode root = TomlFile.Read(path, "board", Version, text, notes)
            .Allowing("version", "name", "key_isolation", "digit", "matrix", "leds", "buttons");
        IReadOnlyList<TomlNode> digits = root.Find("digit")?.Items ?? [];
        if (digits.Count > MaxDigits)
            throw digits[MaxDigits].Error($"a board has at most {MaxDigits} digits. Remove some.");
        IReadOnlyList<TomlNode> matrices = root.Find("matrix")?.Items ?? [];
        if (matrices.Count > MaxMatrices)
            throw matrices[MaxMatrices].Error($"a board has at most {MaxMatrices} matrices. Remove some.");
        string name = root.Find("name")?.Text ?? Path.GetFileNameWithoutExtension(path);
        var board = new Board(name, [.. digits.Select(digit => ReadDigit(digit, part))])
        {
            Matrices = [.. matrices.Select(matrix => ReadMatrix(matrix, part))],
            Leds =
                [.. (root.Find("leds")?.Entries ?? []).Select(entry => (entry.Name, ReadLed(entry, null, part) ?? throw NotAnLed(entry)))],
            Buttons = [.. (root.Find("buttons")?.Entries ?? []).Select(entry => (entry.Name, ReadKey(entry, part)))],
            Isolation = root.Find("key_isolation") is TomlNode isolation ? ReadIsolation(isolation) : KeyIsolation.None,
            Notes = [.. notes.Select(note => $"{path}: {note}")],
        };
        TomlNode version = root.Find("version")!;
        return version.Integer(1, Version) >= VersionFor(board)
            ? board
            : throw version.Error($"dot matrices and digits of 14 or 16 segments came with version {Version}. Write: version = {Version}");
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
        int pins = segments.Items.Count;
        DigitKind kind = DigitKind.All.LastOrDefault(each => pins == each.Count || pins == each.Count + 1) ?? throw segments.Error(
            $"segments lists 7, 14 or 16 segments and perhaps dp, and this has {pins} pins. Use \"\" for a missing one.");
        Led?[] leds = [.. segments.Items.Select(item => ReadLed(item, common?.Text, part))];
        Led? colon = table.Find("colon") is TomlNode node ? ReadLed(node, common?.Text, part) : null;
        return new Digit(leds[..kind.Count], leds.ElementAtOrDefault(kind.Count), colon);
    }

    private static DotMatrix ReadMatrix(TomlNode table, Part part)
    {
        table.Allowing("rows", "columns");
        IReadOnlyList<TomlNode> rows = PinsOf("rows");
        IReadOnlyList<TomlNode> columns = PinsOf("columns");
        foreach (TomlNode row in rows)
        {
            foreach (TomlNode column in columns)
            {
                Led led = PinName.Pair($"{row.Text}/{column.Text}") ?? throw column.Error(
                    $"'{row.Text}' and '{column.Text}' do not name an LED. Give rows GRID pins and columns SEG pins, or the reverse.");
                Require(led, column, part);
            }
        }

        return new DotMatrix([.. rows.Select(row => row.Text.Trim())], [.. columns.Select(column => column.Text.Trim())]);

        IReadOnlyList<TomlNode> PinsOf(string key) => table.Find(key)?.Items is { Count: > 0 and <= Part.MaxSegments } pins
            ? pins
            : throw (table.Find(key) ?? table).Error(
                $"a matrix lists from 1 to {Part.MaxSegments} pins as its {key}, as in: {key} = [\"GRID1\", ...]");
    }

    // A pair, or one pin that the digit's common pin completes.
    private static Led? ReadLed(TomlNode node, string? common, Part part)
    {
        if (node.Text.Trim().Length == 0)
            return null;
        string pair = node.Text.Contains('/', StringComparison.Ordinal) ? node.Text : $"{node.Text}/{common}";
        return Require(PinName.Pair(pair) ?? throw NotAnLed(node), node, part);
    }

    private static Led Require(Led led, TomlNode node, Part part) =>
        Board.NoSuchLed(part, led) is string problem ? throw node.Error($"{problem} Check the pin, and {Setting.Chip}.") : led;

    private static InputException NotAnLed(TomlNode node) => node.Error(
        $"'{node.Text}' does not name an LED. Give one SEG pin and one GRID pin, as \"SEG9/GRID1\"; a digit's common pin counts as one.");

    private static Key ReadKey(TomlNode node, Part part) =>
        !Key.TryParse(node.Text, out Key key)
            ? throw node.Error($"'{node.Text}' is not a key. Write \"K1/KS3\", or \"KEY1\" for a touch pad.")
        : !part.HasKey(key) ? throw node.Error($"{Board.NoSuchKey(part, key)} Check the key, and {Setting.Chip}.")
        : key;
}
