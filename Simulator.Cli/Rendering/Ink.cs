using System.Globalization;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>Colour where it is wanted, and users' text made harmless for a terminal.</summary>
internal static class Ink
{
    /// <summary>Control characters, which could move the cursor or reorder the line, are spelt out.</summary>
    public static string Safe(string text) =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '~') && text.Any(IsControl)
            ? string.Concat(text.Select(c => IsControl(c) ? $"\\u{(int)c:X4}" : c.ToString()))
            : text;

    public static string Bold(this Terminal terminal, string text) => terminal.Paint("1", text);

    public static string Dim(this Terminal terminal, string text) => terminal.Paint("2", text);

    public static string Green(this Terminal terminal, string text) => terminal.Paint("1;32", text);

    public static string Red(this Terminal terminal, string text) => terminal.Paint("1;31", text);

    public static string For(this Terminal terminal, Severity severity, string text) => severity switch
    {
        Severity.Error => terminal.Red(text),
        Severity.Warning => terminal.Paint("1;33", text),
        _ => terminal.Paint("1;36", text),
    };

    private static string Paint(this Terminal terminal, string code, string text) => terminal.Colour ? $"\e[{code}m{text}\e[0m" : text;

    private static bool IsControl(char c) =>
        char.IsControl(c) || (c > '\u05FF' && char.GetUnicodeCategory(c)
            is UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator);
}
