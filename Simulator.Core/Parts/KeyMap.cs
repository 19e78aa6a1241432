using System.Numerics;

namespace Htm16xx.Sim.Parts;

/// <summary>
/// A part's keys, and how a read encodes them: each sets one bit of the key bytes, unless the part has <see cref="Codes"/>. A set of keys
/// is a mask of those bits, first byte lowest.
/// </summary>
internal sealed class KeyMap
{
    public const int MaxBytes = 8;
    public const int MaxLine = 7;
    public const int MaxScan = 16;

    private readonly ulong[] byLine = new ulong[MaxLine + 1];
    private readonly ulong[] byScan = new ulong[MaxScan + 1];

    /// <param name="bits">Eight entries for each byte that may be read; null where no key is.</param>
    /// <param name="undefined">See <see cref="Undefined"/>.</param>
    public KeyMap(IReadOnlyList<Key?> bits, ulong undefined = 0)
    {
        Bits = bits;
        Undefined = undefined;
        for (int bit = 0; bit < bits.Count; bit++)
        {
            if (bits[bit] is not Key key)
                continue;
            byLine[key.Line] |= 1UL << bit;
            byScan[key.Scan] |= 1UL << bit;
            Mask |= 1UL << bit;
        }
    }

    public IReadOnlyList<Key?> Bits { get; }

    /// <summary>How many key bytes a read may clock out.</summary>
    public int Bytes => Codes is null ? Bits.Count / 8 : 1;

    /// <summary>Set on a part that sends the code of one key. A key's bit is then only its place in a mask.</summary>
    public KeyCodes? Codes { get; init; }

    /// <summary>Every bit that some key can set.</summary>
    public ulong Mask { get; }

    /// <summary>Bits without a key that the datasheet lets read as anything. The model sends 0 there.</summary>
    public ulong Undefined { get; }

    public IEnumerable<Key> All => KeysIn(Mask);

    public KeyMap WithUndefined(ulong undefined) => new(Bits, undefined);

    public bool IsUndefined(int bit) => (Undefined >> bit & 1) != 0;

    /// <summary>The bits that the chip sends for some keys, first lowest.</summary>
    public ulong Encode(ulong keys) => keys & Mask;

    /// <summary>The keys that a read shows as down.</summary>
    public ulong Decode(KeyReading reading) => Codes?.KeysOf((byte)reading.Bits) ?? reading.Bits & Mask;

    /// <summary>The keys that a read says anything about. It may have stopped early.</summary>
    public ulong CoveredBy(KeyReading reading) => Codes is null || reading.Length == 0 ? reading.Mask : Mask;

    /// <summary>The bits of a read that the chip cannot have sent. If there are any, the others say nothing about keys either.</summary>
    public ulong StrayBits(KeyReading reading)
    {
        if (Codes is null)
            return reading.Bits & ~(Mask | Undefined);
        return Codes.CanSend((byte)reading.Bits) ? 0 : reading.Mask;
    }

    public ulong OnScan(int scan) => scan <= MaxScan ? byScan[scan] : 0;

    /// <summary>The key's bit as a mask; 0 when the part has no such key.</summary>
    public ulong MaskOf(Key key) => key.Line is >= 0 and <= MaxLine ? byLine[key.Line] & OnScan(key.Scan) : 0;

    public IEnumerable<Key> KeysIn(ulong mask) =>
        Bits.Where((key, bit) => key is not null && (mask >> bit & 1) != 0).Select(key => key!.Value);

    /// <summary>Those of the keys that share their K line with another of them.</summary>
    public ulong Chords(ulong keys)
    {
        ulong chords = 0;
        if ((keys & (keys - 1)) == 0 || Codes is { AreOnGrids: true })
            return chords;
        foreach (ulong line in byLine)
            chords |= BitOperations.PopCount(keys & line) > 1 ? keys & line : 0;
        return chords;
    }

    /// <summary>The SEG pins that are high once the held keys have joined KS lines through their K lines.</summary>
    public int Spread(int segments, ulong held)
    {
        for (int before = ~segments; held != 0 && before != segments;)
        {
            before = segments;
            foreach (ulong line in byLine)
            {
                int joined = 0;
                for (ulong rest = held & line; rest != 0; rest &= rest - 1)
                    joined |= 1 << (Bits[BitOperations.TrailingZeroCount(rest)]!.Value.Scan - 1);
                segments |= (segments & joined) != 0 ? joined : 0;
            }
        }

        return segments;
    }

    /// <summary>Such as <c>KS1-10 x K1, K2</c>.</summary>
    public override string ToString() => Mask == 0
        ? "none"
        : $"KS{PinName.Ranges(All.Select(key => key.Scan).Distinct().Order())} x "
            + string.Join(", ", All.Select(key => key.Line).Distinct().Order().Select(line => PinName.Of("K", line)));
}
