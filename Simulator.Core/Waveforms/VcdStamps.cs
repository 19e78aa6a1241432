using System.Buffers.Binary;
using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Htm16xx.Sim.Waveforms;

/// <summary>
/// Writes <c>#time</c> lines. Formatting each whole was a quarter of a dump's time, and all but eight digits seldom change.
/// </summary>
internal sealed class VcdStamps
{
    private const ulong LowDigits = 100_000_000;

    private readonly byte[] prefix = new byte[16];
    private int prefixLength;
    private ulong high;

    /// <summary>Returns the length. The room must be 32 bytes or more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Write(ulong time, Span<byte> room)
    {
        (ulong upper, ulong lower) = Math.DivRem(time, LowDigits);
        if (upper == 0)
            return WriteLine(time, room);
        if (upper != high)
            (high, prefixLength) = (upper, WriteLine(upper, prefix) - 1);
        Vector128.Create(prefix).CopyTo(room);
        BinaryPrimitives.WriteUInt64LittleEndian(room[prefixLength..], EightDigits((uint)lower));
        room[prefixLength + 8] = (byte)'\n';
        return prefixLength + 9;
    }

    private static int WriteLine(ulong number, Span<byte> room)
    {
        Utf8Formatter.TryFormat(number, room[1..], out int digits);
        (room[0], room[digits + 1]) = ((byte)'#', (byte)'\n');
        return digits + 2;
    }

    // Halved three times, with the lanes of one word divided together by multiplying. The first digit is the lowest byte.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EightDigits(uint number)
    {
        uint upper = number / 10_000;
        ulong fours = upper | (ulong)(number - (upper * 10_000)) << 32;
        ulong hundreds = (fours * 10_486) >> 20 & 0x0000007F_0000007F;
        ulong twos = hundreds | (fours - (hundreds * 100)) << 16;
        ulong tens = (twos * 103) >> 10 & 0x000F_000F_000F_000F;
        return tens | (twos - (tens * 10)) << 8 | 0x30303030_30303030;
    }
}
