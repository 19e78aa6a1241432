namespace Htm16xx.Sim.Files;

/// <summary>Reads a small text file that a person wrote: a vector, a board or a part.</summary>
internal static class TextFile
{
    /// <summary>The file's text with <c>\n</c> line ends, whatever it was saved as.</summary>
    /// <param name="path">The file.</param>
    /// <param name="maxBytes">A larger file is refused before it is read.</param>
    public static string Read(string path, long maxBytes)
    {
        using FileStream file = InputFile.Open(path);
        if (file.CanSeek && file.Length > maxBytes)
            throw InputException.In(path, $"is larger than the limit of {maxBytes >> 20} MB for this kind of file. Check the path.");
        using var reader = new StreamReader(file);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
