namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>Plain-text tables and paragraphs.</summary>
internal static class Layout
{
    private const int ParagraphWidth = 100;

    /// <summary>Columns padded to their widest cell. The last is not measured, so it may hold colour.</summary>
    public static void WriteTable(this TextWriter output, string indent, IReadOnlyList<string[]> rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
            output.WriteLine((indent + string.Join("  ", row.Select((cell, i) => i == row.Length - 1 ? cell : cell.PadRight(widths[i]))))
                .TrimEnd());
    }

    /// <summary>Wrapped at spaces, with later lines under the first one's text.</summary>
    public static void WriteParagraph(this TextWriter output, string lead, string text)
    {
        string line = lead;
        foreach (string word in text.Split(' '))
        {
            if (line.Length > lead.Length && line.Length + word.Length > ParagraphWidth)
            {
                output.WriteLine(line.TrimEnd());
                line = new string(' ', lead.Length);
            }

            line += word + " ";
        }

        output.WriteLine(line.TrimEnd());
    }
}
