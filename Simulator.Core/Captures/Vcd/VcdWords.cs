using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>Splits a VCD on white space; its lines mean nothing.</summary>
internal static class VcdWords
{
    private const int Lanes = 16;

    // A bit for each byte that is white space, the end-of-file mark of DOS among them.
    private const ulong Spaces = 1UL << ' ' | 1 << '\t' | 1 << '\r' | 1 << '\n' | 1 << '\v' | 1 << '\f' | 1 << 0x1A;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSpace(byte c) => c == '\n' || (c <= ' ' && (Spaces >> c & 1) != 0);

    public static void SkipSpace(TextWindow text) => text.Advance(SpaceAt(text, 0));

    /// <summary>How much white space there is at an offset of the unread text.</summary>
    public static int SpaceAt(TextWindow text, int offset) => EndOfSpace(text.Unread, offset) - offset;

    /// <summary>The word at an offset of the unread text. Unless white space follows it, there may be more of it to come.</summary>
    public static ReadOnlySpan<byte> At(TextWindow text, int offset, out bool isEnded)
    {
        int end = EndOfWord(text.Unread, offset);
        isEnded = end < text.Unread.Length;
        return end <= TextLimits.LineBytes ? text.Unread[offset..end] : throw text.TooLong();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int EndOfSpace(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && IsSpace(text[at]))
            at++;
        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int EndOfWord(ReadOnlySpan<byte> text, int at)
    {
        for (int count = Lanes; count == Lanes && at + Lanes <= text.Length; at += count)
            count = TextVectors.CountAboveSpace(Vector128.Create(text[at..]));
        while (at < text.Length && !IsSpace(text[at]))
            at++;
        return at;
    }
}
