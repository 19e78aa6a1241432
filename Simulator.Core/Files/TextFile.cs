using System.Text;

namespace Htm16xx.Sim.Files;

/// <summary>Reads a small text file that a person wrote: a vector, a board or a part.</summary>
internal static class TextFile
{
    /// <summary>The file's text with <c>\n</c> line ends, whatever it was saved as.</summary>
    /// <param name="path">The file.</param>
    /// <param name="maxBytes">A larger file is refused before it is read.</param>
    /// <param name="notes">Gets a sentence for the user if the code page had to be guessed.</param>
    public static string Read(string path, long maxBytes, ICollection<string>? notes = null)
    {
        ReadOnlySpan<byte> bytes = ReadBytes(path, maxBytes);
        Encoding? wide = TextDecoding.WideEncodingOf(bytes, out int markLength);
        bytes = bytes[markLength..];
        if (wide is null ? MixedText.HasWideLine(bytes) : MixedText.HasNarrowLine(bytes))
            throw MixedText.Refusal(path);
        Encoding? codePage = wide is null ? TextDecoding.CodePageOf(bytes) : null;
        string text = TextDecoding.Decode(bytes, wide ?? codePage).TrimEnd('\0', '\x1A');
        if (text.Contains('\0', StringComparison.Ordinal))
            throw InputException.In(path, "is not a text file. Check the path, or save it as plain text.");
        if (codePage is not null)
            notes?.Add(TextDecoding.GuessNote(codePage));
        return text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    // A pipe or a device has no length, so the limit is also applied while reading.
    private static ReadOnlySpan<byte> ReadBytes(string path, long maxBytes)
    {
        using FileStream file = InputFile.Open(path);
        var bytes = new MemoryStream(file.CanSeek && file.Length <= maxBytes ? (int)file.Length : 0);
        var block = new byte[16 << 10];
        try
        {
            bool tooLarge = file.CanSeek && file.Length > maxBytes;
            for (int count; !tooLarge && (count = file.Read(block)) > 0; tooLarge = bytes.Length > maxBytes)
                bytes.Write(block, 0, count);
            if (tooLarge)
                throw InputException.In(path, $"is larger than the limit of {maxBytes >> 20} MB for this kind of file. Check the path.");
        }
        catch (IOException e)
        {
            throw InputException.In(path, $"cannot be read: {e.Message} Check the path and its permissions.");
        }

        return bytes.GetBuffer().AsSpan(0, (int)bytes.Length);
    }
}
