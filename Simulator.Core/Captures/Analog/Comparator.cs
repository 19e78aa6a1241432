using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Analog;

/// <summary>One line's comparator with hysteresis, which also keeps the worst plateau of its pulses.</summary>
internal sealed class Comparator
{
    private const int MinPlateauSamples = 4;

    // An RC edge crosses the hysteresis band in 0.4 time constants and needs about six times that to come near its level.
    private const int SettlingPerTransit = 6;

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
    private (float Volts, SimTime At)? lowestHigh;
    private (float Volts, SimTime At)? highestLow;

    /// <summary>Null while the line has been flat.</summary>
    public LogicSwing? Swing { get; private set; }

    /// <summary>Where no whole pulse settled, the level of the swing stands in.</summary>
    public AnalogLevels? Worst
    {
        get
        {
            if (Swing is null)
                return null;
            var (highVolts, highAt) = lowestHigh ?? (Swing.High, firstSeen ?? default);
            var (lowVolts, lowAt) = highestLow ?? (Swing.Low, firstSeen ?? default);
            return new AnalogLevels(highVolts, highAt, lowVolts, lowAt);
        }
    }

    public void Adopt(LogicSwing swing)
    {
        // What passed for pulses before was interference.
        if (swing.Height > 2 * Swing?.Height)
            (lowestHigh, highestLow, began) = (null, null, null);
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
        var (risesAt, fallsAt) = Swing is null ? (float.MaxValue, float.MinValue) : (Swing.RisesAt, Swing.FallsAt);
        for (int i = 0; i < volts.Length; i++)
        {
            float value = volts[i];
            if (high ? value < fallsAt : value > risesAt)
                Flip(times[i]);
            inBand = value >= fallsAt && value <= risesAt && Swing is not null ? inBand + 1 : 0;
            if ((length++ & (stride - 1)) == 0)
                Keep(value);
            levels[i] |= (high ? 1UL : 0) << bit;
        }
    }

    private static float Mean(ReadOnlySpan<float> volts)
    {
        double sum = 0;
        foreach (float value in volts)
            sum += value;
        return (float)(sum / volts.Length);
    }

    private void Keep(float value)
    {
        if (keptCount == kept.Length)
        {
            keptCount /= 2;
            stride *= 2;
            for (int i = 1; i < keptCount; i++)
                kept[i] = kept[2 * i];
        }

        kept[keptCount++] = value;
    }

    private void Flip(SimTime time)
    {
        if (began is { } at && length >= MinPlateauSamples + (SettlingPerTransit * transit))
        {
            // The first quarter holds the overshoot. Of the rest, the slopes lie on the side away from the rail.
            var plateau = kept.AsSpan((keptCount / 4)..keptCount);
            plateau.Sort();
            int fromRail = plateau.Length / 3;
            if (high && !(lowestHigh?.Volts <= plateau[^(fromRail + 1)]))
                lowestHigh = (plateau[^(fromRail + 1)], at);
            else if (!high && !(highestLow?.Volts >= plateau[fromRail]))
                highestLow = (plateau[fromRail], at);
        }

        high = !high;
        (began, transit, length, stride, keptCount) = (time, inBand, 0, 1, 0);
    }
}
