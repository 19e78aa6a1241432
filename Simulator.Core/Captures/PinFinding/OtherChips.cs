namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>Which of a search's fits are chips beyond those already known.</summary>
/// <param name="Found">Those that are.</param>
/// <param name="Doubtful">Those whose bytes are commands, but too few or too uniform to rule out another kind of device.</param>
internal sealed record OtherChips(List<BusFit> Found, List<BusFit> Doubtful)
{
    private const double CleanQuality = 0.95;
    private const double OwnClockShare = 0.9;

    /// <param name="fits">The best first.</param>
    /// <param name="known">The chips so far. One that has shown no commands has no fit.</param>
    /// <param name="names">Settles which of several copies of a line is meant.</param>
    public static OtherChips Among(List<BusFit> fits, IReadOnlyList<BusSignals> known, PinNames names)
    {
        fits = fits.FindAll(fit => fit.Evidence > Evidence.BytesOnly);
        List<BusFit> knownFits = fits.FindAll(fit => known.Any(chip => IsOn(fit, chip)));
        List<BusFit> others = [.. BusRanking.Distinct(fits, names.Rank).Where(alike => alike.TrueForAll(IsNew)).Select(alike => alike[0])];
        List<BusFit> doubtful = others.FindAll(fit => fit.MayBeFlash);

        // A bus with little to show is no rival of a busy one, though it may be a chip that is only dimmed now and then.
        HashSet<Channel?> taken = [.. known.Concat(others.Select(fit => fit.Signals)).SelectMany(chip => chip.Channels)];
        foreach (BusFit fit in fits.Where(fit => fit is { Quality: >= CleanQuality, ClockShare: >= OwnClockShare } && IsNew(fit)))
        {
            if (taken.Overlaps(fit.Signals.Channels))
                continue;
            doubtful.Add(fit);
            taken.UnionWith(fit.Signals.Channels);
        }

        return new OtherChips(others.FindAll(fit => !fit.MayBeFlash), doubtful);

        bool IsNew(BusFit fit) => !knownFits.Contains(fit)
            && knownFits.TrueForAll(other => !fit.IsAlike(other) && BusRanking.IsApart(fit, other))
            && known.All(chip => KeepsRoles(fit, chip) && (fit.Stb.Channel != chip.Stb || knownFits.Exists(other => IsOn(other, chip))));
    }

    private static bool IsOn(BusFit fit, BusSignals chip) =>
        fit.Stb.Channel == chip.Stb && fit.Clk.Channel == chip.Clk && fit.Dio.Channel == chip.Dio;

    // Chips may share a line, but only as the same pin.
    private static bool KeepsRoles(BusFit fit, BusSignals chip) =>
        fit.Signals.InPinOrder.Zip(chip.InPinOrder).All(pair =>
            pair.First.Channel is null || pair.First.Channel == pair.Second.Channel || !chip.Channels.Contains(pair.First.Channel));
}
