namespace Htm16xx.Sim.Files;

/// <summary>A kind of file that is written. An existing file is replaced only by one of its own kind.</summary>
/// <param name="Name">For messages, with its article.</param>
/// <param name="Extensions">Endings that this kind has.</param>
/// <param name="Recognises">Tells the kind by a file's start, whatever its name.</param>
internal sealed record OutputKind(string Name, string[] Extensions, Func<string, bool> Recognises)
{
    public static OutputKind Vcd { get; } = new("a VCD", [".vcd"], head => head.StartsWith('$'))
    {
        Marks = ["$version htm16xx "],
    };

    public static OutputKind Svg { get; } = new("an SVG picture", [".svg"], head => IsMarkup(head, "<svg"))
    {
        Marks = ["<svg ", "\n font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"12\" fill=\"#1f2328\">\n<title>"],
    };

    public static OutputKind Html { get; } = new("a web page", [".html", ".htm"], head => IsMarkup(head, "<html"))
    {
        Marks = ["<!doctype html>", "/* The colours, in light and dark. The canvas reads them from here too. */"],
    };

    public static OutputKind JUnit { get; } = new("a JUnit report", [".xml"], head => IsMarkup(head, "<testsuite"))
    {
        Marks = ["<?xml ", "\n<testsuites name=\"htm16xx\" "],
    };

    /// <summary>
    /// Text that shows a file to be this tool's own work: it starts with the first, and has the rest near its start. The first release
    /// signed no picture or page, so theirs is text that it happened to write. Empty where the command itself asks before it replaces.
    /// </summary>
    private string[] Marks { get; init; } = [];

    public bool Matches(string path, string head) =>
        Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase) || Recognises(head.TrimStart());

    public bool HasMarks(string head) =>
        Marks.Length == 0 || (head.StartsWith(Marks[0], StringComparison.Ordinal) && Marks.All(head.ReplaceLineEndings("\n").Contains));

    private static bool IsMarkup(string head, string tag) => head.StartsWith('<') && head.Contains(tag, StringComparison.Ordinal);
}
