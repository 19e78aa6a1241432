using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Analog;

/// <summary>One line's comparator with hysteresis, which also keeps the extreme plateaus of its pulses.</summary>
internal sealed class Comparator
{
    private const int MinPlateauSamples = 4;

    // Fewer cannot tell a level past the supply from the crest of a swing.
    private const int MinSettledSamples = 8;

    // An RC edge crosses the hysteresis band in 0.4 time constants and needs about six times that to come near its level.
    private const int SettlingPerTransit = 6;

    // A pulse whose middle third spreads over more of the swing than this is still ringing.
    private const float MostRipple = 0.05f;

    // Evenly spaced samples of the current pulse: when it fills, every second one goes and the stride doubles.
    private readonly float[] kept = new float[32];
    private int keptCount;
    private long stride = 1;
    private long length;
    private long inBand;
    private long transit;
    private SimTime? began;
    private SimTime? firstSeen;
    private bool high;
    private float? resting;
    private PlateauRange highs = new();
    private PlateauRange lows = new();

    /// <summary>Null while the line has been flat.</summary>
    public LogicSwing? Swing { get; private set; }

    /// <summary>Where no whole pulse settled, the level of the swing stands in.</summary>
    public AnalogLevels? Worst
    {
        get
        {
            if (Swing is null)
                return null;
            var usualLow = new Plateau(Swing.Low, firstSeen ?? default);
            var usualHigh = new Plateau(Swing.High, firstSeen ?? default);
            return new AnalogLevels(
                lows.Lowest ?? usualLow, lows.Highest ?? usualLow, highs.Lowest ?? usualHigh, highs.Highest ?? usualHigh);
        }
    }

    public void Adopt(LogicSwing swing)
    {
        // What passed for pulses before was interference.
        if (swing.Height > 2 * Swing?.Height)
        {
            highs = new PlateauRange();
            lows = new PlateauRange();
            began = null;
        }

        Swing = swing;
    }

    /// <summary>Settles the level that the line has had so far, and returns it.</summary>
    public bool Start(float threshold, float firstVolts) => high = (resting ?? firstVolts) > threshold;

    /// <summary>Sets the line's bit in each row where it is high.</summary>
    public void Slice(ReadOnlySpan<float> volts, ReadOnlySpan<SimTime> times, Span<ulong> levels, int bit)
    {
        firstSeen ??= times[0];
        if (Swing is null)
            resting ??= Mean(volts);
        if (Swing is null)
        {
            Extend(volts);
            inBand = 0;
            MarkIfHigh(levels[..volts.Length], bit);
            return;
        }

        float risesAt = Swing.RisesAt;
        float fallsAt = Swing.FallsAt;
        for (int start = 0; start < volts.Length;)
        {
            int end = start + (high ? CountUntilUnder(volts[start..], fallsAt) : CountUntilOver(volts[start..], risesAt));
            Extend(volts[start..end]);
            FollowBand(volts[start..end], fallsAt, risesAt);
            MarkIfHigh(levels[start..end], bit);
            if (end < volts.Length)
                Flip(times[end]);
            start = end;
        }
    }

    public static float Mean(ReadOnlySpan<float> volts)
    {
        double sum = 0;
        foreach (float value in volts)
            sum += value;
        return (float)(sum / volts.Length);
    }

    private static int CountUntilUnder(ReadOnlySpan<float> volts, float threshold)
    {
        int count = 0;
        while (count < volts.Length && volts[count] >= threshold)
            count++;
        return count;
    }

    private static int CountUntilOver(ReadOnlySpan<float> volts, float threshold)
    {
        int count = 0;
        while (count < volts.Length && volts[count] <= threshold)
            count++;
        return count;
    }

    private void MarkIfHigh(Span<ulong> levels, int bit)
    {
        ulong line = 1UL << bit;
        foreach (ref ulong row in high ? levels : [])
            row |= line;
    }

    // How long the line has now been between the thresholds.
    private void FollowBand(ReadOnlySpan<float> volts, float fallsAt, float risesAt)
    {
        int outside = volts.Length;
        while (outside > 0 && volts[outside - 1] >= fallsAt && volts[outside - 1] <= risesAt)
            outside--;
        inBand = (outside == 0 ? inBand : 0) + volts.Length - outside;
    }

    // Adds samples to the current pulse.
    private void Extend(ReadOnlySpan<float> volts)
    {
        for (long next = -length & (stride - 1); next < volts.Length;)
        {
            if (keptCount == kept.Length)
                Thin();
            Span<float> room = kept.AsSpan(keptCount);
            int count = 0;
            for (long step = stride; count < room.Length && next < volts.Length; next += step)
                room[count++] = volts[(int)next];
            keptCount += count;
        }

        length += volts.Length;
    }

    private void Thin()
    {
        keptCount /= 2;
        stride *= 2;
        for (int i = 1; i < keptCount; i++)
            kept[i] = kept[2 * i];
    }

    private void Flip(SimTime time)
    {
        if (began is { } at && length >= MinPlateauSamples + (SettlingPerTransit * transit))
            Measure(at);
        high = !high;
        began = time;
        transit = inBand;
        length = 0;
        stride = 1;
        keptCount = 0;
    }

    // Each extreme takes the reading that is kindest to it, so that neither slopes nor ringing can set one.
    private void Measure(SimTime at)
    {
        // The first quarter holds the overshoot.
        var plateau = kept.AsSpan((keptCount / 4)..keptCount);
        PlateauRange range = high ? highs : lows;
        if (range.Holds(plateau))
            return;
        plateau.Sort();
        var lower = new Plateau(plateau[plateau.Length / 3], at);
        var upper = new Plateau(plateau[^((plateau.Length / 3) + 1)], at);
        bool isSettled = upper.Volts - lower.Volts <= MostRipple * Swing!.Height && length >= MinSettledSamples;
        if ((high || isSettled) && !(range.Lowest?.Volts <= upper.Volts))
            range.Lowest = upper;
        if ((!high || isSettled) && !(range.Highest?.Volts >= lower.Volts))
            range.Highest = lower;
    }

    private sealed class PlateauRange
    {
        public Plateau? Lowest { get; set; }

        public Plateau? Highest { get; set; }

        /// <summary>Whether a pulse is too ordinary to move either extreme, which is quicker to see than to sort it.</summary>
        public bool Holds(ReadOnlySpan<float> plateau)
        {
            double lowest = Lowest?.Volts ?? double.MaxValue;
            double highest = Highest?.Volts ?? double.MinValue;
            int under = 0;
            int over = 0;
            foreach (float volts in plateau)
            {
                under += volts < lowest ? 1 : 0;
                over += volts > highest ? 1 : 0;
            }

            return Math.Max(under, over) < plateau.Length - (plateau.Length / 3);
        }
    }
}
