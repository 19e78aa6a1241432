namespace Htm16xx.Sim.Parts;

/// <summary>The bits of one key read so far, first lowest. <see cref="KeyMap"/> says what they mean.</summary>
/// <param name="Bits">As the line carried them.</param>
/// <param name="Length">How many there are.</param>
internal readonly record struct KeyReading(ulong Bits, int Length)
{
    private const int Longest = 8 * KeyMap.MaxBytes;

    /// <summary>A 1 for each bit that was read.</summary>
    public ulong Mask => Length == Longest ? ulong.MaxValue : (1UL << Length) - 1;

    /// <summary>With one more byte, or with the lowest few bits of one. Those past the part's key bytes are left out.</summary>
    public KeyReading With(byte value, KeyMap keys, int bits = 8) =>
        Length >= 8 * keys.Bytes ? this : new KeyReading(Bits | (ulong)(value & ((1 << bits) - 1)) << Length, Length + bits);
}
