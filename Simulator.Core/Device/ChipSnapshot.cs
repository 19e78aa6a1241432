using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Device;

namespace Htm16xx.Sim;

/// <summary>The whole state of a <see cref="VirtualChip"/>, findings included. It can be restored any number of times.</summary>
public sealed class ChipSnapshot
{
    internal ChipSnapshot(VirtualChip owner, ChipModel model, DisplayHistory history) => (Owner, Model, History) = (owner, model, history);

    internal VirtualChip Owner { get; }

    internal ChipModel Model { get; }

    internal DisplayHistory History { get; }
}
