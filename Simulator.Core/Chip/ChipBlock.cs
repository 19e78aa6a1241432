using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Chip;

/// <summary>One piece of the chip. Its state is plain fields, so that a copy of them is a snapshot.</summary>
internal abstract class ChipBlock(ChipModel chip)
{
    protected ChipModel Chip { get; private set; } = chip;

    protected Part Part { get; } = chip.Part;

    public static T Copy<T>(T block, ChipModel owner)
        where T : ChipBlock
    {
        var copy = (T)block.MemberwiseClone();
        copy.Chip = owner;
        copy.Unshare();
        return copy;
    }

    /// <summary>Gives a fresh copy its own arrays and lists.</summary>
    protected virtual void Unshare()
    {
    }
}
