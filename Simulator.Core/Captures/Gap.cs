namespace Htm16xx.Sim.Captures;

/// <summary>A stretch in which the instrument did not record, so that the bus may have done anything.</summary>
/// <param name="From">The last time that was seen before it.</param>
/// <param name="Until">The first that was seen after it. A change at this time gives the levels then, and is no edge.</param>
internal readonly record struct Gap(SimTime From, SimTime Until);
