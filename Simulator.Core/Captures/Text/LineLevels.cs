namespace Htm16xx.Sim.Captures.Text;

/// <summary>What one value or one row says of the selected lines, a bit for each. Of the other lines it says nothing.</summary>
internal struct LineLevels
{
    /// <summary>The lines that are high or low.</summary>
    public ulong Known { get; private set; }

    public ulong High { get; private set; }

    /// <summary>The lines that are x. They keep their last level.</summary>
    public ulong Unknown { get; private set; }

    public void AddKnown(ulong lines, bool isHigh)
    {
        Known |= lines;
        High |= lines * (isHigh ? 1UL : 0);
    }

    public void AddUnknown(ulong lines) => Unknown |= lines;

    public readonly ulong Over(ulong earlier) => (earlier & ~Known) | High;
}
