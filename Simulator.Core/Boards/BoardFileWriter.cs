using System.Text;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards;

/// <summary>Writes a board as a board file, to start one's own from.</summary>
internal static class BoardFileWriter
{
    public const string Heading = "# A board file";

    /// <param name="board">The board.</param>
    /// <param name="remarks">Each becomes a comment at the top.</param>
    public static string Write(Board board, params IEnumerable<string> remarks) => new StringBuilder($"""
        {Heading}, for --board.{string.Concat(remarks.Select(remark => $"\n# {remark}"))}
        version = {BoardFile.VersionFor(board)}
        name = {TomlFile.Quote(board.Name)}
        # What is in series with the keys: "none", "diodes" or "resistors".
        key_isolation = "{board.Isolation.ToString().ToLowerInvariant()}"

        # Digits from left to right. Segments are a, b, c, d, e, f, g and dp; "" is a missing one.
        # A digit may also have a colon after it, as in: colon = "SEG9/GRID2"

        """)
        .AppendJoin("", board.Digits.Select(DigitTable))
        .AppendJoin("", board.Matrices.Select(matrix => $"[[matrix]]\nrows = {List(matrix.Rows)}\ncolumns = {List(matrix.Columns)}\n\n"))
        .Append(board.Leds.Count == 0 ? "[leds]\n# power = \"SEG9/GRID1\"\n" : "[leds]\n")
        .AppendJoin("", board.Leds.Select(led => $"{KeyName(led.Name)} = \"{led.Led}\"\n"))
        .Append(board.Buttons.Count == 0 ? "\n[buttons]\n# start = \"K1/KS1\"\n" : "\n[buttons]\n")
        .AppendJoin("", board.Buttons.Select(button => $"{KeyName(button.Name)} = \"{button.Key}\"\n"))
        .ToString();

    private static string DigitTable(Digit digit)
    {
        Led[] leds = [.. digit.Segments.Append(digit.Point).OfType<Led>()];
        string? common = leds.DistinctBy(led => led.Grid).Count() == 1 ? PinName.Of("GRID", leds[0].Grid)
            : leds.DistinctBy(led => led.Segment).Count() == 1 ? PinName.Of("SEG", leds[0].Segment)
            : null;
        IEnumerable<string> pins =
            digit.Segments.Append(digit.Point).Select(led => string.Join('/', $"{led}".Split('/').Where(pin => pin != common)));
        return "[[digit]]\n" + (digit.Kind == DigitKind.Seven ? "" : $"# {string.Join(", ", digit.Kind.Names)} and dp\n")
            + (common is null ? "" : $"common = \"{common}\"\n") + $"segments = {List(pins)}\n"
            + (digit.Colon is null ? "\n" : $"colon = \"{digit.Colon}\"\n\n");
    }

    private static string List(IEnumerable<string> pins) => $"[{string.Join(", ", pins.Select(TomlFile.Quote))}]";

    private static string KeyName(string name) =>
        name.Length > 0 && name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_') ? name : TomlFile.Quote(name);
}
