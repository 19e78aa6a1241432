namespace Htm16xx.Sim.Captures.Text;

/// <summary>What one value or one row says of the selected lines, a bit for each. Of the other lines it says nothing.</summary>
/// <param name="Known">The lines that are high or low.</param>
/// <param name="High">Those of them that are high.</param>
/// <param name="Unknown">The lines that are x. They keep their last level.</param>
internal readonly record struct LineLevels(ulong Known, ulong High, ulong Unknown)
{
    /// <summary>With more lines, all at one level. Null is unknown.</summary>
    public LineLevels With(ulong lines, bool? isHigh) => isHigh is bool high
        ? new LineLevels(Known | lines, High | (high ? lines : 0), Unknown)
        : new LineLevels(Known, High, Unknown | lines);

    public ulong Over(ulong earlier) => (earlier & ~Known) | High;
}
