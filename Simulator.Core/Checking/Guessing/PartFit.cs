using System.Text;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;
using static System.FormattableString;

namespace Htm16xx.Sim.Checking.Guessing;

/// <summary>Works out from traffic alone which parts it could have been meant for.</summary>
internal sealed class PartFit
{
    // Most boards carry one of these, so among parts that the traffic suits equally they come first.
    private static readonly string[] Commonest = ["TM1638", "TM1628", "TM1637", "TM1650"];

    private readonly TrafficHabits traffic;

    /// <param name="traffic">What the firmware asks for.</param>
    /// <param name="parts">Those to choose from.</param>
    public PartFit(TrafficHabits traffic, IReadOnlyList<Part> parts)
    {
        this.traffic = traffic;
        int fewest = parts.Min(part => Conflicts(part).Count);
        IsExact = fewest == 0;
        Parts = [.. parts.Where(part => Conflicts(part).Count == fewest)
            .OrderByDescending(Likeness)
            .ThenBy(part => int.PopCount(traffic.Segments & ~part.SegmentPins))
            .ThenByDescending(part => Commonest.Contains(part.Name))];
    }

    /// <summary>Those that fit, or else the nearest; the likeliest first.</summary>
    public IReadOnlyList<Part> Parts { get; }

    /// <summary>Whether some part can do all that the traffic asks.</summary>
    public bool IsExact { get; }

    /// <summary>Whether the key bits that were read mean the same keys on all the parts that could have sent them.</summary>
    public bool KeysAgree => Parts.Where(part => part.Keys.StrayBits(traffic.KeyBits) == 0)
        .DistinctBy(part => string.Join(' ', part.Keys.KeysIn(part.Keys.Decode(traffic.KeyBits)))).Count() <= 1;

    /// <summary>Such as <c>mode 3, data up to address 0D and no key read</c>.</summary>
    public string Habits
    {
        get
        {
            IEnumerable<int> modes = Enumerable.Range(0, 4).Where(mode => (traffic.Modes >> mode & 1) != 0);
            return (traffic.Modes == 0 ? "no mode command" : $"mode {PinName.Ranges(modes)}")
                + (traffic.HighestAddress < 0 ? ", no data" : Invariant($", data up to address {traffic.HighestAddress:X2}"))
                + (traffic.ReadsKeys ? $" and key reads of {Annotation.Count(traffic.LongestRead, "byte")}" : " and no key read");
        }
    }

    /// <summary>What the traffic asks that the part cannot do.</summary>
    public List<string> Conflicts(Part part)
    {
        List<string> conflicts = [];
        if ((traffic.Modes & ~part.Modes) != 0)
            conflicts.Add(part.IsMultiplexed ? "lacks that mode" : "has no mode command");

        // Drivers for the parts with modes often clear 16 bytes where there are 14.
        if ((traffic.Modes == 0 ? traffic.HighestAddress : traffic.HighestNonZeroAddress) >= part.RamBytes)
            conflicts.Add("has less RAM");
        if (traffic.ReadsKeys && part.Keys.Bytes < Math.Max(1, traffic.LongestRead))
            conflicts.Add(part.Keys.Bytes == 0 ? "has no keys" : "has fewer key bytes");
        else if (part.Keys.StrayBits(traffic.KeyBits) != 0)
            conflicts.Add("has no key at some bits that were read");
        return conflicts;
    }

    /// <summary>The request for a part, with the candidates.</summary>
    public string AskForPart()
    {
        var text = new StringBuilder($"say which part this is, with {Setting.Chip.With("PART")}.\nThe traffic has {Habits}.");
        text.Append(IsExact ? " It fits:" : " No part fits all of that. The nearest:");
        foreach (var group in Parts.GroupBy(part => IsExact ? Reason(part) : "but " + string.Join(" and ", Conflicts(part))))
            text.Append("\n  ").AppendJoin(", ", group.Select(part => part.Name)).Append("\n    ").Append(group.Key);
        return text.ToString();
    }

    private static string Reason(Part part) =>
        (part.IsMultiplexed ? "modes " + PinName.Ranges(part.ModeNumbers) : "no mode command")
        + Invariant($", addresses to {part.RamBytes - 1:X2}, {(part.Keys.Bytes == 0 ? "no" : PinName.Of("", part.Keys.Bytes))} key bytes");

    // Firmware need not read keys, so having none counts for nothing. Nor does a small RAM: most TM1637s have four digits.
    private int Likeness(Part part) =>
        (traffic.ReadsKeys && part.Keys.Bytes == traffic.LongestRead ? 2 : 0) + (part.IsMultiplexed == (traffic.Modes != 0) ? 2 : 0)
            + (part.RamBytes == traffic.HighestAddress + 1 && !part.IsTwoWire ? 1 : 0);
}
