namespace Htm16xx.Sim.Files;

/// <summary>
/// Spots a file that is UTF-16 only in part, as when PowerShell's <c>&gt;</c> and another shell's <c>&gt;&gt;</c> have both written to it.
/// Read in one encoding, the other part would be lost or would spell other bytes. It is known by its line ends.
/// </summary>
internal static class MixedText
{
    // With fewer before it, a line end of single bytes could be part of a character.
    private const int PlainBefore = 2;

    /// <summary>For text that began in single bytes.</summary>
    public static bool HasWideLine(ReadOnlySpan<byte> bytes) => bytes.IndexOf("\r\0\n\0"u8) >= 0;

    /// <summary>For text that began as UTF-16.</summary>
    public static bool HasNarrowLine(ReadOnlySpan<byte> bytes)
    {
        for (int at; (at = bytes.IndexOf("\r\n"u8)) >= 0; bytes = bytes[(at + 1)..])
        {
            if (EndsPlainly(bytes[..at]))
                return true;
        }

        return false;
    }

    /// <summary>For the last bytes of little-endian UTF-16. Elsewhere a lone line feed may be half of a Chinese character.</summary>
    public static bool EndsInNarrowLine(ReadOnlySpan<byte> bytes) => bytes is [.. var line, (byte)'\n'] && EndsPlainly(line);

    public static InputException Refusal(string file) => InputException.In(file,
        "is partly UTF-16 and partly not, as when PowerShell and another program both write to a file. Write it with one of them.");

    private static bool EndsPlainly(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= PlainBefore && !bytes[^PlainBefore..].ContainsAnyExceptInRange((byte)' ', (byte)'~');
}
