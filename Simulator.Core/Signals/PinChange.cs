namespace Htm16xx.Sim.Signals;

/// <summary>The levels of up to 64 lines from an instant on. At the chip, the bits are the pins of its bus.</summary>
internal readonly record struct PinChange(SimTime Time, ulong Levels);
