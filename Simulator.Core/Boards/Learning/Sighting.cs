using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Boards.Learning;

/// <summary>A settled display, which lasted from this time until the next one.</summary>
internal readonly record struct Sighting(SimTime Time, Appearance Look);

/// <summary>What someone read on the panel.</summary>
/// <param name="Text">With its points and colons. Blanks at either end do not count.</param>
/// <param name="Capture">Which capture showed it, from 0; null for any.</param>
/// <param name="Time">When; null for at some time.</param>
internal sealed record Caption(string Text, int? Capture = null, SimTime? Time = null);
