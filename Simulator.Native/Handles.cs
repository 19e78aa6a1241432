using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Htm16xx.Sim.Native;

/// <summary>Something that C holds by a handle.</summary>
internal abstract class Held
{
    public nuint Handle { get; set; }
}

internal sealed class HeldChip(VirtualChip chip) : Held
{
    public VirtualChip Chip { get; } = chip;

    public IDisposable? Log { get; set; }

    public void FinishLog()
    {
        using IDisposable? finishing = Log;
        Log = null;
    }
}

internal sealed class HeldSnapshot(ChipSnapshot snapshot) : Held
{
    public ChipSnapshot Snapshot { get; } = snapshot;
}

/// <summary>
/// A handle is a slot's index under a serial number, with the top bit set so that no address passes for one. It is never followed as
/// a pointer, and a stale one does not match its slot's next holder. Looking one up takes no lock.
/// </summary>
internal static class Handles
{
    private const int IndexBits = 20;
    private const int IndexMask = (1 << IndexBits) - 1;

    private static Held?[] slots = new Held?[16];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static HeldChip Chip(nuint handle) => Get<HeldChip>(handle, "chip");

    public static HeldSnapshot Snapshot(nuint handle) => Get<HeldSnapshot>(handle, "snapshot");

    public static nuint Add(Held held)
    {
        lock (Issuer.Gate)
        {
            if (!Issuer.Free.TryPop(out int index))
                index = Issuer.Used <= IndexMask ? Issuer.Used++ : throw new CallException(Status.Internal, "too many chips and snapshots are alive.");
            if (index == slots.Length)
                Volatile.Write(ref slots, [.. slots, .. new Held?[slots.Length]]);
            held.Handle = ~(nuint.MaxValue >> 1) | ++Issuer.Serial << IndexBits | (nuint)index;
            Volatile.Write(ref slots[index], held);
            return held.Handle;
        }
    }

    public static void Remove(Held held)
    {
        int index = (int)(held.Handle & IndexMask);
        lock (Issuer.Gate)
        {
            if (slots[index] != held)
                return;
            slots[index] = null;
            Issuer.Free.Push(index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Get<T>(nuint handle, string kind)
        where T : Held
    {
        Held?[] table = Volatile.Read(ref slots);
        uint index = (uint)handle & IndexMask;
        if (index < (uint)table.Length && table[index] is T held && held.Handle == handle)
            return held;
        ThrowBadHandle(handle, kind);
        return null;
    }

    [DoesNotReturn]
    private static void ThrowBadHandle(nuint handle, string kind) => throw new CallException(
        Status.Handle, handle == 0 ? $"the {kind} is NULL." : $"the handle is not a live {kind}: it was destroyed, or never was a {kind}.");

    // Apart from the slots, so that the compiler can build those ahead of time and a look-up needs no check for initialisation.
    private static class Issuer
    {
        public static readonly Lock Gate = new();
        public static readonly Stack<int> Free = new();
        public static int Used;
        public static nuint Serial;
    }
}
