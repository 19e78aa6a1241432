namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>Knows the pins that only some parts have by what they do.</summary>
internal static class SidePins
{
    private const int WordBits = 16;
    private const int MaxBits = 32 * WordBits;

    /// <summary>Whether the line is pulled low in the bus's key reads, after the command, and at no other time, as DOUT is.</summary>
    public static bool AnswersKeyReads(Line line, BusFit bus)
    {
        int Falls(long from, long to) => (line.EdgesThrough(to) - line.EdgesThrough(from) + (line.IsHighAt(from) ? 1 : 0)) / 2;
        int answers = 0;
        long last = long.MinValue;
        foreach (var (time, _, isRead) in bus.Transactions)
        {
            int rise = bus.Stb.EdgesThrough(time);
            if (time < line.KnownFrom || rise >= bus.Stb.Edges.Length || !line.IsHighAt(time))
                return false;
            answers += isRead ? Falls(time, bus.Stb.Edges[rise]) : 0;
            last = Math.Max(last, bus.Stb.Edges[rise]);
        }

        return answers > 0 && answers == Falls(bus.Transactions[^1].Time, last);
    }

    /// <summary>Whether most of what the clock reads from the data line is the TM1649's touch words.</summary>
    public static bool AreTouchPort(Line clock, Line data, long horizon)
    {
        int end = clock.EdgesThrough(horizon), bits = 0, held = 0, words = 0, word = 0;
        for (int i = Math.Max(clock.EdgesThrough(data.KnownFrom), end - (2 * MaxBits)); i < end; i++)
        {
            if (!clock.IsHighAfter(i + 1))
                continue;
            word = (word >> 1) | (data.IsHighAt(clock.Edges[i] - 1) ? 1 << (WordBits - 1) : 0);
            bits++;

            // 1010, then the count of touched pads, then a 0 for each of them.
            if (++held >= WordBits && word >> 8 == (0xA0 | int.PopCount(~word & 0xFF)))
                (words, held) = (words + 1, 0);
        }

        return words > 0 && 2 * words * WordBits >= bits;
    }
}
