using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Htm16xx.Sim.Captures.Sigrok;

/// <summary>Finds the bytes that differ, in a selected bit, from the same byte of the sample before.</summary>
internal static class EdgeFinder
{
    /// <summary>The most bytes searched in one call.</summary>
    public const int MaxBytes = 1 << 13;

    private const int Stride = 64;

    // For each pattern of eight "same" flags: the places of the bytes that changed, and how many there are.
    private static readonly Vector128<ushort>[] Places = new Vector128<ushort>[256];
    private static readonly byte[] Counts = new byte[256];

    static EdgeFinder()
    {
        Span<ushort> places = stackalloc ushort[8];
        for (int same = 0; same < 256; same++)
        {
            for (ushort place = 0; place < 8; place++)
            {
                if (((same >> place) & 1) == 0)
                    places[Counts[same]++] = place;
            }

            Places[same] = Vector128.Create<ushort>(places);
        }
    }

    /// <param name="samples">The sample before, then the samples to search.</param>
    /// <param name="layout">Their size and selected bits.</param>
    /// <param name="offsets">Receives each such byte's offset from the first sample searched. It has room for every byte.</param>
    public static int Find(ReadOnlySpan<byte> samples, SampleLayout layout, Span<ushort> offsets)
    {
        int length = samples.Length - layout.Size;
        int whole = Vector128.IsHardwareAccelerated ? length - (length % Stride) : 0;
        int count = FindInStrides(samples[..whole], samples.Slice(layout.Size, whole), layout.Mask.AsSpan(0, whole), offsets[..whole]);
        return count + FindPlain(samples, layout, offsets[count..], whole);
    }

    /// <summary>The plain twin of <see cref="Find"/>, which also finishes what is left after its last stride.</summary>
    public static int FindPlain(ReadOnlySpan<byte> samples, SampleLayout layout, Span<ushort> offsets, int from = 0)
    {
        int count = 0, size = layout.Size;
        for (int at = from; at < samples.Length - size; at++)
        {
            if (((samples[at] ^ samples[at + size]) & layout.Mask[at]) != 0)
                offsets[count++] = (ushort)at;
        }

        return count;
    }

    // The four spans are of one length. Tables stand in for a loop over the bits, whose end would be mispredicted in most strides.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int FindInStrides(ReadOnlySpan<byte> before, ReadOnlySpan<byte> now, ReadOnlySpan<byte> mask, Span<ushort> offsets)
    {
        ref ushort found = ref MemoryMarshal.GetReference(offsets);
        ref var places = ref MemoryMarshal.GetArrayDataReference(Places);
        ref byte counts = ref MemoryMarshal.GetArrayDataReference(Counts);
        nuint count = 0, length = (nuint)now.Length;
        for (nuint at = 0; at < length; at += Stride)
        {
            Vector128<byte> a = Changed(before, now, mask, at), b = Changed(before, now, mask, at + 16);
            Vector128<byte> c = Changed(before, now, mask, at + 32), d = Changed(before, now, mask, at + 48);
            if ((a | b | c | d) == Vector128<byte>.Zero)
                continue;
            var origin = Vector128.Create((ushort)at);
            List(a, ref origin, ref places, ref counts, ref found, ref count);
            List(b, ref origin, ref places, ref counts, ref found, ref count);
            List(c, ref origin, ref places, ref counts, ref found, ref count);
            List(d, ref origin, ref places, ref counts, ref found, ref count);
        }

        return (int)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Changed(ReadOnlySpan<byte> before, ReadOnlySpan<byte> now, ReadOnlySpan<byte> mask, nuint at) =>
        (Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(before), at) ^ Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(now), at))
        & Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(mask), at);

    // Writes eight offsets for each eight bytes, and counts only the real ones. So it never writes further than it has read.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void List(
        Vector128<byte> changed, ref Vector128<ushort> origin, ref Vector128<ushort> places, ref byte counts,
        ref ushort found, ref nuint count)
    {
        nuint same = Vector128.Equals(changed, Vector128<byte>.Zero).ExtractMostSignificantBits();
        (Unsafe.Add(ref places, same & 0xFF) + origin).StoreUnsafe(ref found, count);
        count += Unsafe.Add(ref counts, same & 0xFF);
        origin += Vector128.Create((ushort)8);
        (Unsafe.Add(ref places, same >> 8) + origin).StoreUnsafe(ref found, count);
        count += Unsafe.Add(ref counts, same >> 8);
        origin += Vector128.Create((ushort)8);
    }
}
