using Htm16xx.Sim.Files;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Rules;
using static System.FormattableString;

namespace Htm16xx.Sim.Chip;

/// <summary>Finds the one cause of traffic that is wrong as a whole. Too few frames to be sure of give no diagnosis.</summary>
internal readonly struct TrafficDiagnosis(ChipModel chip, TrafficCounts counts)
{
    // So many bad frames, when they are also the most, are no slip.
    private const int ManyFrames = 3;

    // The share of frames that another reading must make sense of.
    private const double MostFrames = 0.8;

    private static readonly SimTime Ringing = SimTime.FromNanoseconds(50);

    public (RuleId Rule, Occurrence Occurrence)? Find(Place place)
    {
        if (Stuck() is var (stuck, stuckFix))
            return Found(RuleId.GarbledTraffic, stuck, stuckFix);
        if (WrongClocks() is var (clocks, clocksFix))
            return Found(RuleId.GarbledTraffic, clocks, clocksFix);
        if (IsReversed)
            return Found(RuleId.BitOrder, Invariant($"the highest bit is sent first: reversed, {OfAll(Reversed)} are commands"));
        if (IsReversedAndSplit)
        {
            return Found(RuleId.BitOrder, "the highest bit is sent first, and STB rises after every byte",
                "Send the lowest bit first (LSBFIRST), and hold STB low from an address to its last data byte, as a plain output.");
        }

        if (WrongEdge() is var (edge, edgeFix))
            return Found(RuleId.GarbledTraffic, edge, edgeFix);
        if (counts.SplitWrites >= 1 && counts.SplitWrites > counts.WholeWrites && !IsMostlyBroken && IsSplitPlausible(counts.SplitWrites))
            return Found(RuleId.StbPerByte, "STB rises between an address and its data, so the data is run as commands");
        if (counts.SplitReads >= 1 && counts.SplitReads > counts.WholeReads && !IsMostlyBroken && IsSplitPlausible(counts.SplitReads))
            return Found(RuleId.StbPerByte, "STB rises between a read command and its key bytes, so no key is ever read");
        if ((Misread() ?? Garbled()) is var (garbled, fix))
            return Found(RuleId.GarbledTraffic, garbled, fix);
        return null;

        (RuleId, Occurrence) Found(RuleId rule, string text, string? advice = null) =>
            (rule, new Occurrence(place, 0, text) { Fix = advice });
    }

    private SerialPort Port => (SerialPort)chip.Port;

    private long Reversed => counts.Reading(Readings.Reversed);

    // Some commands are commands from either end, and tell nothing.
    private bool IsReversed
    {
        get
        {
            const int Odds = 10;
            long onlyReversed = counts.Reading(Readings.Reversed, butNot: Readings.AsSent);
            long onlyAsSent = counts.Reading(Readings.AsSent, butNot: Readings.Reversed);
            bool isMoreThanSlip = counts.Foreign > 0 || (counts.Frames > 1 && counts.Usual < counts.Frames);
            return isMoreThanSlip && onlyReversed > Odds * onlyAsSent && Reversed >= MostFrames * counts.Frames;
        }
    }

    // What an SPI peripheral does when it is left as it comes out of reset.
    private bool IsReversedAndSplit => counts.Clocks == 8 * counts.Frames && counts.Foreign > 1
        && (IsSplitPlausible(counts.ReversedSplitWrites) || 3 * counts.ReversedSplitData >= counts.Frames);

    private bool IsMuchUnusual => counts.Frames - counts.Usual >= 2 && 3 * (counts.Frames - counts.Usual) >= counts.Frames;

    private bool IsShifted => counts.Frames >= ManyFrames && counts.Reading(Readings.Shifted) >= MostFrames * counts.Frames;

    private bool IsMostlyBroken => counts.Broken >= ManyFrames && 2 * counts.Broken > counts.Frames;

    // Among another device's random bytes, one in sixteen is an address too. A driver's writes come at least every RAM's length.
    private bool IsSplitPlausible(double splits) =>
        splits * 2 * FrameShape.LongestWrite >= counts.Foreign && counts.Clocks - counts.OverlongClocks > counts.OverlongClocks;

    private string OfAll(long frames) => Invariant($"{frames} of {counts.Frames} transactions");

    private (string, string)? Stuck()
    {
        const int LeastClocks = 3 * 8;
        if (counts.Clocks < LeastClocks || (counts.AllLow < counts.Frames && counts.AllHigh < counts.Frames) || !chip.Stalls.IsDioStill)
            return null;
        string level = counts.AllLow > 0 ? "low" : "high";
        return ($"DIO is stuck {level}: it never moves in a transaction",
            "Check DIO's probe and wiring, and that its pin is an output while the firmware writes.");
    }

    private (string, string)? WrongClocks()
    {
        bool inSevens = counts.InSevens == counts.Frames && counts.Broken > 0;
        bool inNines = counts.InNines == counts.Frames && counts.LongAndUneven > 0;
        if (counts.Frames < 2 || !(inSevens || inNines) || Port.IsAtAnalyzersLimit)
            return null;
        return (Invariant($"each byte has {(inSevens ? 7 : 9)} clocks"),
            "Give each byte eight rising CLK edges: check the bit loop, or the SPI word size. Only two-wire parts have an ACK.");
    }

    // A change of DIO that shares its sample with a rising CLK is taken to come first. If it came second, the bits are one place early.
    private (string, string)? WrongEdge()
    {
        if (!IsMuchUnusual || counts.Broken > 0 || !Port.IsDioAtRisingClock || !(IsShifted || Port.IsHoldOneSample))
            return null;
        return ("DIO changes just as CLK rises, so bits are read one place off",
            "Change DIO only after CLK has fallen: with SPI, use mode 3. If the firmware does hold DIO for 100 ns, capture again faster.");
    }

    private (string, string)? Misread()
    {
        if (!IsMuchUnusual)
            return null;
        long inverted = counts.Reading(Readings.Inverted);
        if (inverted >= MostFrames * counts.Frames)
        {
            return ($"DIO is inverted: with its levels swapped, {OfAll(inverted)} are commands",
                "Invert DIO in the firmware, or take out the inverting stage or the analyzer's invert option.");
        }

        return IsShifted ? OnePlaceOff() : null;
    }

    private (string, string) OnePlaceOff() => Port.IsAtAnalyzersLimit ? SlowAnalyzer() : (
        $"every bit is one place off: shifted back, {OfAll(counts.Reading(Readings.Shifted))} are commands",
        "Set DIO while CLK is low, and give no rising CLK between STB and the first bit. With SPI, use mode 3. "
            + "Check that CLK is not inverted.");

    private (string, string?)? Garbled()
    {
        long bad = counts.Foreign + counts.Broken;
        bool isMostlyBad = (bad >= ManyFrames || counts.Foreign > 1) && 2 * bad > counts.Frames - counts.LoneZeros;

        // Missed clocks make any command of the bytes, and that must not be held against the firmware.
        bool hasWrongCommands = counts.Broken > 0 && chip.Log.CountOf(RuleId.TestMode) + chip.Log.CountOf(RuleId.UnsupportedCommand) > 0;
        if (Port.IsAtAnalyzersLimit && ((isMostlyBad && counts.Broken > 0) || hasWrongCommands))
            return SlowAnalyzer();
        if (counts.Merged > counts.WholeWrites)
        {
            // One place off, C0 and its zeros look like a run of commands.
            if (counts.Frames > 1 && counts.Reading(Readings.Shifted) == counts.Frames)
                return OnePlaceOff();
            return ("STB stays low from one command into the next, so the later ones are taken for data",
                "Raise STB for 1 us after each command, and after the data of an address. If the firmware does, check STB's probe, and "
                + "that the sample rate is high enough to see it.");
        }

        if (IsMostlyBroken)
        {
            string ringing = Port.ShortestPulse < Ringing
                ? $" CLK has very short pulses; if they are ringing, try {Setting.Deglitch.With("50ns")}."
                : "";
            return ($"{OfAll(counts.Broken)} are not whole bytes",
                $"Give each byte eight rising CLK edges before STB rises, and check that the probes are on this chip.{ringing}");
        }

        if (2 * counts.OverlongClocks > counts.Clocks)
        {
            return ("most of the bytes are in transactions far longer than the RAM: STB stays low, or this is another device",
                $"Raise STB for 1 us after each write. If the firmware does, check the probes, and {Setting.BusPins}.");
        }

        return isMostlyBad ? ($"{OfAll(bad)} are not this chip's commands; most likely this is another device's traffic", null) : null;
    }

    private (string, string) SlowAnalyzer() => (
        $"the capture is sampled too slowly, at {Quantity.Frequency(chip.Sampling.RateHz ?? 0)}, to show every clock; "
            + "the firmware may be fine",
        "Capture again at four times this sample rate or more.");
}
