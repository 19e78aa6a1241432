using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Htm16xx.Sim.Files;

/// <summary>Opens a versioned TOML file as a tree in which every value knows its line.</summary>
internal static class TomlFile
{
    private const int MaxBytes = 1 << 20;

    /// <summary>Whether what was typed, being no built-in name, was a path rather than a misspelt name.</summary>
    public static bool IsMeantAsFile(string typed, string path) => typed.AsSpan().ContainsAny("./\\") || File.Exists(path);

    /// <summary>Reads the file, or text that is embedded in it.</summary>
    public static TomlNode Read(string path, string kind, int newestVersion, string? text = null, ICollection<string>? notes = null)
    {
        DocumentSyntax document = Parse(path, text ?? TextFile.Read(path, MaxBytes, notes));
        var root = TomlNode.NewTable(path, "", 1);
        foreach (KeyValueSyntax pair in document.KeyValues)
            Add(root, pair);
        foreach (TableSyntaxBase section in document.Tables)
        {
            string[] names = Names(section.Name!);
            TomlNode parent = Descend(root, names[..^1], LineOf(section));
            TomlNode table = section is TableArraySyntax
                ? parent.AppendTable(names[^1], LineOf(section))
                : parent.TableNamed(names[^1], LineOf(section));
            foreach (KeyValueSyntax pair in section.Items)
                Add(table, pair);
        }

        TomlNode version = root.Find("version")
            ?? throw root.Error($"a {kind} file starts with its format version. Add: version = {newestVersion}");
        if (version.Integer(1, int.MaxValue) > newestVersion)
            throw version.Error(
                $"this {kind} file needs a newer htm16xx, which reads up to version {newestVersion} here. Update the tool.");
        return root;
    }

    /// <summary>The text as a TOML string.</summary>
    public static string Quote(string text) => "\"" + string.Concat(text.Select(c => c switch
    {
        '"' or '\\' => $"\\{c}",
        _ when char.IsControl(c) => $"\\u{(int)c:X4}",
        _ => c.ToString(),
    })) + "\"";

    private static DocumentSyntax Parse(string path, string text)
    {
        try
        {
            DocumentSyntax document = SyntaxParser.Parse(text, path, validate: true);
            return document.Diagnostics.Where(d => d.Kind == DiagnosticMessageKind.Error)
                .MinBy(d => d.Span.Start.Offset) is DiagnosticMessage error
                ? throw InputException.AtLine(path, error.Span.Start.Line + 1,
                    $"not valid TOML: {error.Message.TrimEnd('.')}. Correct that line.")
                : document;
        }
        catch (Tomlyn.TomlException e)
        {
            throw InputException.In(path, $"not valid TOML: {e.Message}");
        }
    }

    private static void Add(TomlNode table, KeyValueSyntax pair)
    {
        string[] names = Names(pair.Key!);
        TomlNode parent = Descend(table, names[..^1], LineOf(pair.Key!));
        parent.Add(Convert(table.File, names[^1], pair.Value!));
    }

    private static TomlNode Convert(string file, string name, ValueSyntax value)
    {
        if (value is InlineTableSyntax inline)
        {
            var table = TomlNode.NewTable(file, name, LineOf(value));
            foreach (InlineTableItemSyntax item in inline.Items)
                Add(table, item.KeyValue!);
            return table;
        }

        return new TomlNode(file, name, LineOf(value), value switch
        {
            StringValueSyntax text => text.Value ?? "",
            IntegerValueSyntax integer => integer.Value,
            FloatValueSyntax real => real.Value,
            BooleanValueSyntax flag => flag.Value,
            ArraySyntax array => array.Items.Select(item => Convert(file, name, item.Value!)).ToList(),
            _ => value,
        });
    }

    private static TomlNode Descend(TomlNode table, string[] names, int line) =>
        names.Aggregate(table, (at, name) => at.TableNamed(name, line));

    private static string[] Names(KeySyntax key) => [NameOf(key.Key), .. key.DotKeys.Select(item => NameOf(item.Key))];

    private static string NameOf(BareKeyOrStringValueSyntax? key) =>
        (key as BareKeySyntax)?.Key?.Text ?? (key as StringValueSyntax)?.Value ?? "";

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;
}
