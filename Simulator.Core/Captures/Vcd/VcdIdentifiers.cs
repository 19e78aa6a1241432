using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>
/// The way from an identifier to its signal, which a dump takes for every change. Any thread may take it. Identifiers short enough to be
/// one number, as nearly all are, are in a hash table with open addressing.
/// </summary>
internal sealed class VcdIdentifiers
{
    public const int LongestKeyed = sizeof(ulong) - 1;

    private const int FewestSlots = 1 << 10;

    private readonly Dictionary<string, VcdSignal> byName;
    private readonly VcdSignal?[] signalOfSlot;

    /// <param name="byName">The keys are Latin-1, a character for each byte.</param>
    public VcdIdentifiers(Dictionary<string, VcdSignal> byName)
    {
        this.byName = byName;
        int slots = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(FewestSlots, 2 * byName.Count));
        Shift = 64 - BitOperations.Log2((uint)slots);

        // A search runs on past the last slot rather than wrap, so there is room for all to collide there.
        Slots = new Slot[slots + byName.Count + 1];
        signalOfSlot = new VcdSignal?[Slots.Length];
        foreach ((string name, VcdSignal signal) in byName.Where(pair => pair.Key.Length <= LongestKeyed))
        {
            ulong key = KeyOf(Encoding.Latin1.GetBytes(name));
            signal.Slot = Seek(key);
            Slots[signal.Slot.Value].Key = key;
            signalOfSlot[signal.Slot.Value] = signal;
        }
    }

    public Slot[] Slots { get; }

    /// <summary>For <see cref="TextVectors.Hash"/>.</summary>
    public int Shift { get; }

    /// <summary>Ones in the bytes that an identifier of this length fills.</summary>
    public static ulong MaskOf(int length) => (1UL << (8 * length)) - 1;

    /// <summary>Adding the mask tells the lengths apart, and leaves no key 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong KeyOf(ulong littleEndianBytes, ulong mask) => (littleEndianBytes & mask) + mask;

    public VcdSignal? Find(ReadOnlySpan<byte> identifier) =>
        identifier.Length <= LongestKeyed ? signalOfSlot[Seek(KeyOf(identifier))] : FindLong(identifier);

    /// <summary>Whether these bytes are an identifier, and not also the start of another.</summary>
    public bool IsWhole(ReadOnlySpan<byte> identifier)
    {
        string start = Encoding.Latin1.GetString(identifier);
        return byName.ContainsKey(start) && byName.Keys.Count(other => other.StartsWith(start, StringComparison.Ordinal)) == 1;
    }

    private static ulong KeyOf(ReadOnlySpan<byte> identifier)
    {
        ulong bytes = 0;
        for (int i = 0; i < identifier.Length; i++)
            bytes |= (ulong)identifier[i] << (8 * i);
        return KeyOf(bytes, MaskOf(identifier.Length));
    }

    // The key's slot, or the empty one where it would go.
    private int Seek(ulong key)
    {
        int slot = (int)TextVectors.Hash(key, Shift);
        while (Slots[slot].Key != key && Slots[slot].Key != 0)
            slot++;
        return slot;
    }

    private VcdSignal? FindLong(ReadOnlySpan<byte> identifier)
    {
        if (identifier.Length > TextLimits.VcdNameBytes)
            return null;
        Span<char> name = stackalloc char[identifier.Length];
        Encoding.Latin1.GetChars(identifier, name);
        return byName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out VcdSignal? signal) ? signal : null;
    }

    internal struct Slot
    {
        /// <summary>0 in an empty slot.</summary>
        public ulong Key;

        /// <summary>The selected lines that its signal sets.</summary>
        public ulong Lines;
    }
}
