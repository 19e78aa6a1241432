namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>
/// Finds the strobes that a search for commands misses, because their chip's driver is broken. Were they left out, the run would pass on
/// the strength of the other chips.
/// </summary>
/// <param name="lines">The lines that were watched.</param>
/// <param name="known">The chips so far.</param>
/// <param name="names">Says which channels are named alike.</param>
internal sealed class FaultyStrobes(Line[] lines, IReadOnlyList<BusSignals> known, PinNames names)
{
    // A byte that is one clock short.
    private const int LeastClocks = 7;

    // What a line must show when its name says nothing.
    private const int LeastPulses = 4;
    private const double MostPulses = 0.9;

    /// <summary>The chip whose strobe is named like this line, as STB1 is like STB2, by the name that only this family uses.</summary>
    public static BusSignals? Namesake(Channel channel, IEnumerable<BusSignals> chips, PinNames names) =>
        names.Match(channel, Role.Stb) < NameMatch.DatasheetWord ? null
            : chips.FirstOrDefault(chip => chip.Stb is not null && PinNames.AreInSeries(channel, chip.Stb));

    /// <summary>The pins of a chip, if the line is named as its strobe and marks out clocks of its own, at either level.</summary>
    public BusSignals? ByName(Line stb)
    {
        if (Namesake(stb.Channel, known, names) is not BusSignals like)
            return null;
        Channel clk = Beside(stb, like.Clk!);
        bool selects = Pulses(stb, clk, high: false).Own > 0 || (IsMostlyLow(stb) && Pulses(stb, clk, high: true).Own > 1);
        return selects ? new BusSignals(stb.Channel, clk, Beside(stb, like.Dio!)) : null;
    }

    /// <summary>The pins of what may be a chip, if the line selects something on a known chip's clock and is named as no other's.</summary>
    public BusSignals? ByBehaviour(Line stb)
    {
        foreach (BusSignals chip in known)
        {
            if (names.Match(stb.Channel, Role.Stb) == NameMatch.Usual && !PinNames.AreInSeries(stb.Channel, chip.Stb!))
                continue;
            (int own, int all) = Pulses(stb, chip.Clk!, high: false);
            if (own >= LeastPulses && own >= MostPulses * all)
                return new BusSignals(stb.Channel, chip.Clk, chip.Dio);
        }

        return null;
    }

    private static bool IsMostlyLow(Line line)
    {
        ReadOnlySpan<long> edges = line.Edges;
        long balance = 0;
        for (int edge = 1; edge < edges.Length; edge++)
            balance += (edges[edge] - edges[edge - 1]) * (line.IsHighAfter(edge) ? 1 : -1);
        return balance < 0;
    }

    // CLK2 goes with STB2. Where there is none, the line is shared.
    private Channel Beside(Line stb, Channel pin) => lines.Select(line => line.Channel)
        .FirstOrDefault(channel => PinNames.AreInSeries(channel, pin) && PinNames.HaveOneLabel(channel, stb.Channel)) ?? pin;

    // A pulse is the line's own if it holds a byte of clocks, in the middle of which no known chip on that clock is selected.
    private (int Own, int All) Pulses(Line stb, Channel clock, bool high)
    {
        if (Array.Find(lines, line => line.Channel == clock) is not Line clk)
            return default;
        Line[] rivals = Array.FindAll(lines, line => known.Any(chip => chip.Stb == line.Channel && chip.Clk == clock));
        long knownFrom = rivals.Append(clk).Max(line => line.KnownFrom);
        ReadOnlySpan<long> edges = stb.Edges;
        int own = 0;
        int all = 0;
        for (int end = 1; end < edges.Length; end++)
        {
            if (stb.IsHighAfter(end) != high || edges[end - 1] < knownFrom)
                continue;
            all++;
            int from = clk.EdgesThrough(edges[end - 1]);
            int to = clk.EdgesThrough(edges[end]);
            if (to - from < 2 * LeastClocks)
                continue;
            long middle = clk.Edges[(from + to) / 2];
            own += Array.TrueForAll(rivals, rival => rival.IsHighAt(middle)) ? 1 : 0;
        }

        return (own, all);
    }
}
