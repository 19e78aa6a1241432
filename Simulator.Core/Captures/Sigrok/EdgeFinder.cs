using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Htm16xx.Sim.Captures.Sigrok;

/// <summary>Finds the bytes that differ, in a selected bit, from the same byte of the sample before.</summary>
internal static class EdgeFinder
{
    public const int Stride = 64;

    /// <summary>How much room the offsets need beyond one for each byte.</summary>
    public const int Slack = 4;

    /// <param name="samples">The sample before, then the samples to search.</param>
    /// <param name="layout">Their size and selected bits.</param>
    /// <param name="offsets">Receives each such byte's offset from the first sample searched.</param>
    public static int Find(ReadOnlySpan<byte> samples, SampleLayout layout, Span<int> offsets)
    {
        int size = layout.Size, length = samples.Length - size, at = 0, count = 0;
        ArgumentOutOfRangeException.ThrowIfLessThan(offsets.Length, length + Slack);
        if (Vector128.IsHardwareAccelerated)
        {
            byte[] masks = layout.Mask;
            for (int phase = 0; at <= length - Stride; at += Stride, phase = phase + Stride == masks.Length ? 0 : phase + Stride)
            {
                ref byte before = ref Unsafe.Add(ref MemoryMarshal.GetReference(samples), at);
                ref byte now = ref Unsafe.Add(ref before, size);
                ref byte mask = ref masks[phase];
                ulong changed = ~(Same(ref before, ref now, ref mask, 0) | Same(ref before, ref now, ref mask, 16)
                    | Same(ref before, ref now, ref mask, 32) | Same(ref before, ref now, ref mask, 48));
                count += Unpack(changed, at, ref Unsafe.Add(ref MemoryMarshal.GetReference(offsets), count));
            }
        }

        return count + FindPlain(samples, layout, offsets[count..], at);
    }

    /// <summary>The plain twin of <see cref="Find"/>, which also finishes what is left after its last stride.</summary>
    public static int FindPlain(ReadOnlySpan<byte> samples, SampleLayout layout, Span<int> offsets, int from = 0)
    {
        int count = 0, size = layout.Size;
        for (int at = from; at < samples.Length - size; at++)
        {
            if (samples[at] != samples[at + size] && ((samples[at] ^ samples[at + size]) & layout.Mask[at % size]) != 0)
                offsets[count++] = at;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Same(ref byte before, ref byte now, ref byte mask, nuint at)
    {
        var changed = (Vector128.LoadUnsafe(ref before, at) ^ Vector128.LoadUnsafe(ref now, at)) & Vector128.LoadUnsafe(ref mask, at);
        return (ulong)Vector128.Equals(changed, Vector128<byte>.Zero).ExtractMostSignificantBits() << (int)at;
    }

    // Writes four offsets at a time, needed or not: a branch for each bit would be mispredicted in most strides.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Unpack(ulong bits, int at, ref int offsets)
    {
        int count = BitOperations.PopCount(bits);
        do
        {
            offsets = at + TakeLowest(ref bits);
            Unsafe.Add(ref offsets, 1) = at + TakeLowest(ref bits);
            Unsafe.Add(ref offsets, 2) = at + TakeLowest(ref bits);
            Unsafe.Add(ref offsets, 3) = at + TakeLowest(ref bits);
            offsets = ref Unsafe.Add(ref offsets, Slack);
        }
        while (bits != 0);
        return count;
    }

    // The top bit spares processors without TZCNT a test for zero.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeLowest(ref ulong bits)
    {
        int lowest = BitOperations.TrailingZeroCount(bits | (1UL << 63));
        bits &= bits - 1;
        return lowest;
    }
}
