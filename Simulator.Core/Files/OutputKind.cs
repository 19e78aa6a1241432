namespace Htm16xx.Sim.Files;

/// <summary>A kind of file that is written. An existing file is replaced only by one of its own kind.</summary>
/// <param name="Name">For messages, with its article.</param>
/// <param name="Extensions">Endings that only this kind has.</param>
/// <param name="Recognises">Tells the kind by a file's start, whatever its name.</param>
internal sealed record OutputKind(string Name, string[] Extensions, Func<string, bool> Recognises)
{
    public static OutputKind Vcd { get; } = new("a VCD", [".vcd"], head => head.StartsWith('$'));

    public static OutputKind Svg { get; } = new("an SVG picture", [".svg"], head => IsMarkup(head, "<svg"));

    public static OutputKind Html { get; } = new("a web page", [".html", ".htm"], head => IsMarkup(head, "<html"));

    // Much else ends in .xml, build files among it.
    public static OutputKind JUnit { get; } = new("a JUnit report", [], head => IsMarkup(head, "<testsuite"));

    public bool Matches(string path, string head) =>
        Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase) || Recognises(head.TrimStart());

    private static bool IsMarkup(string head, string tag) => head.StartsWith('<') && head.Contains(tag, StringComparison.Ordinal);
}
