namespace Htm16xx.Sim.Captures.Analog;

/// <summary>The two levels, in volts, that a line moves between.</summary>
/// <param name="Low">The median of the lower samples.</param>
/// <param name="High">The median of the upper samples.</param>
/// <param name="IsBrief">Whether one of the levels was only ever held for a few samples.</param>
internal sealed record LogicSwing(float Low, float High, bool IsBrief)
{
    /// <summary>A line that never moves is high above this.</summary>
    public const float FlatThreshold = 1.2f;

    // Low enough for 3.3 V logic through a x10 probe that the scope was not told of.
    private const float MinHeight = 0.25f;
    private const int BriefSamples = 48;
    private const int Bins = 256;

    public float Height => High - Low;

    public float Middle => (Low + High) / 2;

    // Narrow enough that a 3.3 V host's pulses still count on a line pulled up to 5 V.
    public float RisesAt => Low + (0.6f * Height);

    public float FallsAt => Low + (0.4f * Height);

    /// <summary>The two levels in these samples, or null when they show only noise, or nothing wider than what is known.</summary>
    public static LogicSwing? Find(ReadOnlySpan<float> volts, LogicSwing? known)
    {
        // Most windows hold nothing new, and the first test finds that out cheaply.
        float needed = known is null ? MinHeight : 1.25f * known.Height;
        if (VoltRuns.Range(volts) is var raw && raw.Max - raw.Min < needed)
            return null;
        var (min, max) = DespikedRange(volts);
        if (max - min < needed)
            return null;

        var (low, high) = Medians(volts, min, max);
        float height = high - low;

        // A logic low is near ground, so a ripple on a steady high is no swing.
        if (height < needed || height < 0.4f * Math.Max(Math.Abs(low), Math.Abs(high)) || low > known?.Middle || high < known?.Middle)
            return null;
        return StandsClearOfNoise(volts, low, high, out bool isBrief) ? new LogicSwing(low, high, isBrief) : null;
    }

    private static (float Min, float Max) DespikedRange(ReadOnlySpan<float> volts)
    {
        float min = float.MaxValue, max = float.MinValue;
        for (int i = 0; i < volts.Length; i++)
        {
            float value = Despiked(volts, i);
            min = value < min ? value : min;
            max = value > max ? value : max;
        }

        return (min, max);
    }

    private static float Despiked(ReadOnlySpan<float> volts, int i)
    {
        if (volts.Length < 3)
            return volts[i];
        i = Math.Clamp(i, 1, volts.Length - 2);
        var (small, large) = volts[i - 1] < volts[i] ? (volts[i - 1], volts[i]) : (volts[i], volts[i - 1]);
        return volts[i + 1] < small ? small : volts[i + 1] > large ? large : volts[i + 1];
    }

    // Splits the samples in two, moving the split to midway between the halves' medians.
    private static (float Low, float High) Medians(ReadOnlySpan<float> volts, float min, float max)
    {
        var counts = new int[Bins];
        var sums = new double[Bins];
        float scale = (Bins - 1) / (max - min);
        for (int i = 0; i < volts.Length; i++)
        {
            float value = Despiked(volts, i);
            int bin = (int)((value - min) * scale);
            counts[bin]++;
            sums[bin] += value;
        }

        int low = 0, high = Bins - 1;
        for (int round = 0; round < 3; round++)
        {
            int split = (low + high + 1) / 2;
            (low, high) = (MedianBin(counts.AsSpan(0, split)), split + MedianBin(counts.AsSpan(split)));
        }

        return ((float)(sums[low] / counts[low]), (float)(sums[high] / counts[high]));
    }

    private static int MedianBin(ReadOnlySpan<int> counts)
    {
        int total = 0;
        foreach (int count in counts)
            total += count;
        int bin = 0;
        for (int seen = counts[0]; 2 * seen < total; seen += counts[bin])
            bin++;
        return bin;
    }

    // Noise split in two has steps as large as the gap between its halves, or, over two converter codes, changes side at random.
    private static bool StandsClearOfNoise(ReadOnlySpan<float> volts, float low, float high, out bool isBrief)
    {
        float middle = (low + high) / 2, roughStep = (high - low) / 5;
        int rough = 0, steady = 0, runs = 1, lone = 0, run = 1;
        Span<int> longest = [1, 1];
        for (int i = 1; i < volts.Length; i++)
        {
            if (volts[i] > middle == volts[i - 1] > middle)
            {
                int side = volts[i] > middle ? 1 : 0;
                longest[side] = Math.Max(longest[side], ++run);
                steady++;
                rough += Math.Abs(volts[i] - volts[i - 1]) > roughStep ? 1 : 0;
            }
            else
            {
                lone += run == 1 ? 1 : 0;
                runs++;
                run = 1;
            }
        }

        isBrief = Math.Min(longest[0], longest[1]) < BriefSamples;
        bool flickers = high - low < 1 && 5 * lone > runs;
        return 3 * rough <= steady && !flickers;
    }
}
