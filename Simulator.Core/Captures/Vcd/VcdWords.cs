using System.Buffers;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>Splits a VCD on white space; its lines mean nothing.</summary>
internal static class VcdWords
{
    private static readonly SearchValues<byte> Spaces = SearchValues.Create(" \t\r\n\v\f\x1A"u8);

    public static void SkipSpace(TextWindow text) => text.Advance(SpaceAt(text, 0));

    /// <summary>How much white space there is at an offset of the unread text.</summary>
    public static int SpaceAt(TextWindow text, int offset)
    {
        int length = text.Unread[offset..].IndexOfAnyExcept(Spaces);
        return length < 0 ? text.Unread.Length - offset : length;
    }

    /// <summary>The word at an offset of the unread text. Unless white space follows it, there may be more of it to come.</summary>
    public static ReadOnlySpan<byte> At(TextWindow text, int offset, out bool isEnded)
    {
        ReadOnlySpan<byte> rest = text.Unread[offset..];
        int length = rest.IndexOfAny(Spaces);
        isEnded = length >= 0;
        ReadOnlySpan<byte> word = isEnded ? rest[..length] : rest;
        return offset + word.Length <= TextLimits.LineBytes ? word : throw text.TooLong();
    }
}
