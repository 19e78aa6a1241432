using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Protocols;

/// <summary>Pins with no chip behind them: what a host does is kept, as an analyzer would have seen it.</summary>
internal sealed class EdgeQueue : IHostPins
{
    /// <summary>The levels now. Setting them makes no change.</summary>
    public ulong Lines { get; set; } = Pins.Bus;

    /// <summary>One for each <see cref="Set"/>, whether or not it changed a level.</summary>
    public Queue<PinChange> Changes { get; } = new();

    public SimTime Now { get; private set; }

    public void WaitUntil(SimTime time) => Now = time;

    public void Set(ulong pins, ulong levels)
    {
        Lines = ((Lines & ~pins) | levels) & Pins.Bus;
        Changes.Enqueue(new PinChange(Now, Lines));
    }
}
