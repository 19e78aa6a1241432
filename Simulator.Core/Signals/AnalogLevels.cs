namespace Htm16xx.Sim.Signals;

/// <summary>The worst settled levels of an analog channel: the plateau of each pulse, not its slopes or ringing.</summary>
/// <param name="LowestHigh">Volts.</param>
/// <param name="LowestHighAt">When that pulse began.</param>
/// <param name="HighestLow">Volts.</param>
/// <param name="HighestLowAt">When that pulse began.</param>
internal readonly record struct AnalogLevels(double LowestHigh, SimTime LowestHighAt, double HighestLow, SimTime HighestLowAt);
