namespace Htm16xx.Sim.Captures.Sigrok;

/// <summary>Where the selected channels lie in a logic sample.</summary>
internal sealed class SampleLayout
{
    public SampleLayout(int size, IEnumerable<(int SampleBit, ulong Bits)> selected)
    {
        Size = size;
        Mask = new byte[EdgeFinder.MaxBytes];
        Levels = new ulong[size * 256];
        foreach (var (sampleBit, bits) in selected)
        {
            var (at, bit) = Math.DivRem(sampleBit, 8);
            for (int i = at; i < Mask.Length; i += size)
                Mask[i] |= (byte)(1 << bit);
            for (int value = 0; value < 256; value++)
                Levels[(at * 256) + value] |= ((value >> bit) & 1) != 0 ? bits : 0;
        }
    }

    /// <summary>Bytes in a sample.</summary>
    public int Size { get; }

    /// <summary>The selected bits of a sample, repeated for as long as one search can be.</summary>
    public byte[] Mask { get; }

    /// <summary>For each byte of a sample, the levels that each of its 256 values stands for.</summary>
    public ulong[] Levels { get; }

    public ulong LevelsOf(ReadOnlySpan<byte> sample)
    {
        ulong levels = 0;
        for (int i = 0; i < Size; i++)
            levels |= Levels[(i * 256) + sample[i]];
        return levels;
    }
}
