using System.Runtime.CompilerServices;

namespace Htm16xx.Sim.Native;

/// <summary>
/// A handle is a slot's index under a serial number, with the top bit set so that no address passes for one. It is never followed as
/// a pointer, and a stale one does not match its slot's next holder. Looking one up takes no lock.
/// </summary>
internal static class Handles
{
    private const int IndexBits = 20;
    private const int IndexMask = (1 << IndexBits) - 1;

    // No initialiser here, or every look-up would check that it has run.
    private static Slot[]? slots;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static HeldChip Chip(nuint handle) => Find(handle).Target as HeldChip ?? throw NotLive(handle, "chip");

    public static ChipSnapshot Snapshot(nuint handle) => Find(handle).Target as ChipSnapshot ?? throw NotLive(handle, "snapshot");

    public static nuint Add(object target)
    {
        lock (Issuer.Gate)
        {
            if (Issuer.Free.Count == 0)
                Grow();
            int index = Issuer.Free.Pop();
            nuint handle = ~(nuint.MaxValue >> 1) | ++Issuer.Serial << IndexBits | (nuint)index;
            slots![index] = new Slot(handle, target);
            return handle;
        }
    }

    public static void Remove(nuint handle)
    {
        lock (Issuer.Gate)
        {
            if (Find(handle).Target is null)
                return;
            slots![SlotOf(handle)] = default;
            Issuer.Free.Push(SlotOf(handle));
        }
    }

    private static int SlotOf(nuint handle) => (int)(handle & IndexMask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Slot Find(nuint handle)
    {
        Slot[]? table = Volatile.Read(ref slots);
        uint index = (uint)SlotOf(handle);
        return table is not null && index < (uint)table.Length && table[index].Handle == handle ? table[index] : default;
    }

    // Into a copy, so that look-ups on other threads carry on in the old table.
    private static void Grow()
    {
        Slot[] old = slots ?? [];
        if (old.Length > IndexMask)
            throw new CallException(Status.Internal, $"{old.Length} chips and snapshots are alive, which is the limit. Destroy some.");
        Slot[] grown = [.. old, .. new Slot[Math.Max(old.Length, 16)]];

        // Destroying must work with the heap full, so the room to free every slot is taken now.
        Issuer.Free.EnsureCapacity(grown.Length);
        Volatile.Write(ref slots, grown);
        for (int index = grown.Length - 1; index >= old.Length; index--)
            Issuer.Free.Push(index);
    }

    private static CallException NotLive(nuint handle, string kind) => new(
        Status.Handle,
        handle == 0 ? $"the {kind} is NULL." : $"the handle is not a live {kind}: it was destroyed, or never was a {kind}.");

    private readonly record struct Slot(nuint Handle, object? Target);

    private static class Issuer
    {
        public static readonly Lock Gate = new();
        public static readonly Stack<int> Free = new();
        public static nuint Serial;
    }
}
