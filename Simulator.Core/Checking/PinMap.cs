using System.Runtime.CompilerServices;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Checking;

/// <summary>Which bit of a capture's changes is which pin of one chip.</summary>
internal sealed class PinMap
{
    private readonly (int From, ulong Pin)[] routes;
    private PinChange[] routed = [];

    /// <param name="bits">For each of <see cref="Pins"/> from the lowest, its bit in the capture; null when it was not captured.</param>
    /// <param name="hasSeparateDout">The chip answers on DOUT. If only DIO was captured, that stands for both.</param>
    public PinMap(IReadOnlyList<int?> bits, bool hasSeparateDout)
    {
        routes = [.. bits.Index().Where(pin => pin.Item is not null).Select(pin => (pin.Item!.Value, 1UL << pin.Index))];
        if (hasSeparateDout && Array.TrueForAll(routes, route => route.Pin != Pins.Dout))
            routes = [.. routes, .. routes.Where(route => route.Pin == Pins.Dio).Select(route => (route.From, Pins.Dout))];
        Captured = routes.Aggregate(0UL, (all, route) => all | route.Pin);
        IsStraight = Array.TrueForAll(routes, route => 1UL << route.From == route.Pin);
    }

    /// <summary>The pins that the capture moves.</summary>
    public ulong Captured { get; }

    /// <summary>Whether each pin is already at its own bit.</summary>
    public bool IsStraight { get; }

    /// <summary>The changes as the chip sees them, valid until the next call. Those that move none of its pins are left out.</summary>
    /// <param name="changes">The capture's.</param>
    /// <param name="levels">The chip's pins before them. Those that were not captured stay as they are.</param>
    /// <param name="delay">Added to each time.</param>
    public ReadOnlySpan<PinChange> Route(ReadOnlySpan<PinChange> changes, ulong levels, SimTime delay)
    {
        if (routed.Length < changes.Length)
            routed = new PinChange[Math.Max(changes.Length, 2 * routed.Length)];
        int count = 0;
        Span<PinChange> kept = routed;
        ulong uncaptured = levels & ~Captured;
        foreach (PinChange change in changes)
        {
            ulong next = Route(change.Levels, uncaptured);
            kept[count] = new PinChange(change.Time + delay, next);
            count += next == levels ? 0 : 1;
            levels = next;
        }

        return routed.AsSpan(0, count);
    }

    /// <summary>The chip's levels once it has taken the captured ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Route(ulong captured, ulong levels)
    {
        levels &= ~Captured;
        foreach ((int from, ulong pin) in routes)
            levels |= (captured >> from & 1) * pin;
        return levels;
    }
}
