namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>Sorts fits into separate buses, setting aside those that are only a worse view of a better one.</summary>
internal static class BusRanking
{
    /// <summary>Each bus that could be meant, as its alike fits with the likeliest first.</summary>
    /// <param name="fits">The best first.</param>
    /// <param name="nameRank">Higher for a fit whose channels are named more like pins.</param>
    public static List<List<BusFit>> Distinct(List<BusFit> fits, Func<BusFit, int> nameRank)
    {
        var buses = new List<List<BusFit>>();
        foreach (var fit in fits)
        {
            if (buses.Find(bus => fit.IsAlike(bus[0])) is { } alike)
                alike.Add(fit);
            else if (buses.Count == 0 || (Rivals(fit, fits[0]) && buses.TrueForAll(bus => bus.TrueForAll(better => IsApart(fit, better)))))
                buses.Add([fit]);
        }

        // Of a pin and the signals behind it, only the pin also carries the chip's answers.
        return buses.ConvertAll(bus => bus
            .OrderByDescending(fit => fit.KeyEvidence).ThenByDescending(nameRank).ThenByDescending(fit => fit.Steadiness)
            .ThenBy(fit => fit.Stb.EdgeCount + fit.Clk.EdgeCount + fit.Dio.EdgeCount)
            .ThenBy(fit => fit.Stb.Channel.Index + fit.Clk.Channel.Index + fit.Dio.Channel.Index).ToList());
    }

    // Weak evidence rivals strong only on the same clock and data, or with key reads, which other chips' traffic does not imitate.
    private static bool Rivals(BusFit fit, BusFit best)
    {
        if (fit.Quality < Math.Min(fit.Evidence == Evidence.Strong && fit.Commands >= 8 ? 0 : 0.75, best.Quality - 0.1))
            return false;
        return fit.Evidence == best.Evidence || (fit.Clk == best.Clk && fit.Dio == best.Dio)
            || (fit.Quality >= 0.95 && fit.Transactions.Count(transaction => transaction.IsRead) >= 4);
    }

    /// <summary>Whether a fit has traffic of its own, rather than being another view of a better one.</summary>
    public static bool IsApart(BusFit fit, BusFit better)
    {
        if (fit.Stb != better.Stb && fit.Clk != better.Clk && fit.Dio != better.Dio)
            return AccountsForItsClock(fit);

        // A second strobe on the same lines needs one transaction of its own. Another clock needs traffic that is mostly its own.
        double overlap = fit.Overlap(better);
        if (fit.Clk == better.Clk ? overlap < 1 : overlap < 0.5)
            return fit.Clk == better.Clk || AccountsForItsClock(fit);

        // Chips can also share STB and CLK, or be written at the same time, with a data line each.
        return fit.Dio != better.Dio && fit.Quality >= better.Quality - 0.02
            && (fit.Clk == better.Clk ? fit.Commands >= 0.9 * better.Commands : AccountsForItsClock(fit));
    }

    private static bool AccountsForItsClock(BusFit fit) => fit.ClockShare >= 0.9 || fit.Commands >= 16;
}
