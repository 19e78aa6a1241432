using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>
/// Work on 16 bytes of text at once. NativeAOT compiles the portable operations for SSE2 alone, where some of them become loops,
/// so the x86 instructions are asked for by name.
/// </summary>
internal static class TextVectors
{
    /// <summary>The place that makes <see cref="Gather"/> give zero, on every processor.</summary>
    public const byte Nothing = 0x80;

    /// <summary>False only on x86 processors from before 2011 or so. It is asked once, since NativeAOT would ask at every use.</summary>
    public static bool CanGather => Ssse3.IsSupported || !Sse2.IsSupported;

    private static ReadOnlySpan<sbyte> ZerosThenOnes =>
        [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1];

    /// <summary>Zeros in the first bytes, from 0 to 16 of them, and ones in the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> OnesFrom(int first) =>
        Vector128.LoadUnsafe(in MemoryMarshal.GetReference(ZerosThenOnes), (nuint)(Vector128<byte>.Count - first)).AsByte();

    /// <summary>Only where <see cref="CanGather"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Gather(Vector128<byte> bytes, Vector128<byte> places) =>
        Sse2.IsSupported ? Ssse3.Shuffle(bytes, places) : Vector128.ShuffleNative(bytes, places);

    /// <summary>
    /// Spreads text that has been loaded as a number over a table, by the golden ratio. The shift leaves the table's bits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint Hash(ulong text, int shift) => (nint)((text * 0x9E37_79B9_7F4A_7C15) >> shift);

    /// <summary>How many bytes come before the first space or control character; 16 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountAboveSpace(Vector128<byte> bytes) =>
        BitOperations.TrailingZeroCount(Vector128.Equals(Vector128.Min(bytes, Vector128.Create((byte)' ')), bytes)
            .ExtractMostSignificantBits() | 1U << Vector128<byte>.Count);

    /// <summary>The number that 16 digits make, each from 0 to 9 and the first the most significant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long ValueOf(Vector128<byte> digits)
    {
        Vector128<ushort> pairs = (digits.AsUInt16() * (10 << 8 | 1)) >>> 8;
        if (Sse2.IsSupported)
        {
            Vector128<int> fours = Sse2.MultiplyAddAdjacent(pairs.AsInt16(), Vector128.Create(1 << 16 | 100).AsInt16());
            Vector128<short> packed = Sse2.PackSignedSaturate(fours, fours);
            ulong eights = Sse2.MultiplyAddAdjacent(packed, Vector128.Create(1 << 16 | 10_000).AsInt16()).AsUInt64().ToScalar();
            return (long)((uint)eights * 100_000_000UL + (eights >> 32));
        }

        const ulong Join = 10_000UL << 32 | 1;
        Vector128<ulong> halves = ((pairs.AsUInt32() * (100 << 16 | 1)) >>> 16).AsUInt64();
        return (long)(((halves[0] * Join) >> 32) * 100_000_000 + ((halves[1] * Join) >> 32));
    }

    /// <summary>As the span's own Count, but a third of the cost where there is no instruction for counting bits.</summary>
    public static int Count(ReadOnlySpan<byte> text, byte value)
    {
        // Each lane's tally is a byte, and gains up to 4 a turn.
        const int Turn = 4 * 16, Stretch = 63 * Turn;
        Vector128<byte> wanted = Vector128.Create(value);
        int count = 0;
        for (; text.Length >= Stretch; text = text[Stretch..])
        {
            ref byte first = ref MemoryMarshal.GetReference(text);
            Vector128<byte> tally = default;
            for (nuint i = 0; i < Stretch; i += Turn)
            {
                tally -= Vector128.Equals(Vector128.LoadUnsafe(ref first, i), wanted)
                    + Vector128.Equals(Vector128.LoadUnsafe(ref first, i + 16), wanted)
                    + Vector128.Equals(Vector128.LoadUnsafe(ref first, i + 32), wanted)
                    + Vector128.Equals(Vector128.LoadUnsafe(ref first, i + 48), wanted);
            }

            count += Vector128.Sum(Vector128.WidenLower(tally) + Vector128.WidenUpper(tally));
        }

        return count + text.Count(value);
    }
}
