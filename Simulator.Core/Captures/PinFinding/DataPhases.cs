namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>Where in the clock's cycle a line changes during the command bytes.</summary>
/// <param name="AreInStep">Whether its rises keep to one half of the cycle, and its falls too, as they do under any one driver.</param>
/// <param name="WhileClockLow">The share of its edges that come where the datasheet wants them.</param>
internal readonly record struct DataPhases(bool AreInStep, double WhileClockLow)
{
    public static DataPhases Of(Framing framing, Line data, int frames)
    {
        // By the data's new level, then the clock's. An edge in the same sample as the clock's could be in either half.
        Span<int> counts = [0, 0, 0, 0];
        int total = 0, whileLow = 0;
        var clock = framing.Clk;
        foreach (var frame in framing.Frames.Take(frames))
        {
            int end = data.EdgesThrough(clock.Edges[frame.FirstClock + 14]);
            for (int i = data.EdgesThrough(clock.Edges[frame.FirstClock]); i < end; i++, total++)
            {
                int passed = clock.EdgesThrough(data.Edges[i]);
                whileLow += clock.IsHighAfter(passed) ? 0 : 1;
                if (clock.Edges[passed - 1] != data.Edges[i])
                    counts[(data.IsHighAfter(i + 1) ? 2 : 0) + (clock.IsHighAfter(passed) ? 1 : 0)]++;
            }
        }

        int strays = Math.Min(counts[0], counts[1]) + Math.Min(counts[2], counts[3]);
        return new DataPhases(strays <= total / 10, total == 0 ? 0 : (double)whileLow / total);
    }
}
