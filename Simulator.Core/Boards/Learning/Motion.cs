namespace Htm16xx.Sim.Boards.Learning;

/// <summary>How much likelier the changes of some digits are as those of one number, or of a clock, than as unrelated ones.</summary>
internal sealed class Motion
{
    private const int ChangesPerDigit = 24;
    private const double CostOfModel = 1;
    private const double CostOfClock = 1.5;

    // A clock is recognised when it explains the changes this much better than a decimal number does.
    private const double ClockMargin = 3;
    private const int LongestTickOverMidnight = 15;

    // By the number of digits: where a clock starts again. Twelve hours serve for 24 too, and for 60 minutes.
    private static readonly int[] ClockPeriods = [0, 0, 60, 600, 720, 36_000, 43_200];

    private readonly Columns columns;
    private readonly List<(int From, int To)> changes = [];
    private readonly HashSet<int> blinkedOut = [];
    private readonly Dictionary<int, Sample> samples = [];
    private readonly Dictionary<UInt128, (double Odds, bool IsClock)> known = [];
    private readonly int moving;

    /// <param name="columns">The shapes.</param>
    /// <param name="commons">All that may be digits.</param>
    public Motion(Columns columns, int[] commons)
    {
        this.columns = columns;
        int[] timesChanged = new int[Sheet.MaxPins];
        HashSet<(ulong, ulong)> seen = [];
        foreach ((int from, int to) in columns.Evidence.Changes)
        {
            // Every order is judged on the same changes, or one more digit would let the others' changes count again.
            ulong first = ValuesAt(commons, from);
            ulong second = ValuesAt(commons, to);
            if (IsBlink(commons, from, to) || !seen.Add((Math.Min(first, second), Math.Max(first, second))))
                continue;
            bool isWanted = false;
            foreach (int common in commons)
            {
                int before = columns.ValueAt(common, from);
                int after = columns.ValueAt(common, to);
                if (before == after || before == Shapes.Other || after == Shapes.Other)
                    continue;
                moving |= 1 << common;
                isWanted |= ++timesChanged[common] <= ChangesPerDigit;
            }

            if (isWanted)
                changes.Add((from, to));
        }
    }

    /// <summary>In digits looked at so far.</summary>
    public long Work { get; private set; }

    public static UInt128 KeyOf(ReadOnlySpan<int> order)
    {
        UInt128 key = 1;
        foreach (int common in order)
            key = (key * Sheet.MaxPins) + (uint)common;
        return key;
    }

    public bool Moves(int common) => (moving >> common & 1) != 0;

    /// <summary>Whether a display is another with digits left out, as when one is being set. Its blanks say nothing of the order.</summary>
    public bool IsBlinkedOut(int display) => blinkedOut.Contains(display);

    /// <param name="order">Commons that move, the most significant first.</param>
    public (double Odds, bool IsClock) Judge(ReadOnlySpan<int> order)
    {
        UInt128 key = KeyOf(order);
        if (!known.TryGetValue(key, out (double, bool) verdict))
            known[key] = verdict = Weigh(order);
        return verdict;
    }

    /// <summary>The odds of two numbers side by side.</summary>
    /// <param name="order">As for <see cref="Judge"/>.</param>
    /// <param name="split">How many digits the first number has.</param>
    public double JudgeApart(ReadOnlySpan<int> order, int split)
    {
        Sample both = SampleOf(order);
        Sample first = SampleOf(order[..split]);
        Sample second = SampleOf(order[split..]);

        // Unrelated digits are allowed to change together for nothing. Two numbers are not: the rarer could have changed at any step.
        int rarer = Math.Min(first.Changes.Count, second.Changes.Count);
        double timing = rarer == 0 || rarer > both.Changes.Count ? 0 : rarer * Math.Log(both.Changes.Count / (double)rarer);
        double paid = both.SurpriseIfUnrelated - first.SurpriseIfUnrelated - second.SurpriseIfUnrelated;
        return Judge(order[..split]).Odds + Judge(order[split..]).Odds - Math.Clamp(timing - paid, 0, timing);
    }

    private bool IsBlink(int[] commons, int from, int to)
    {
        bool goesOut = false;
        bool comesOn = false;
        foreach (int common in commons)
        {
            int before = columns.ShapeAt(common, from);
            int after = columns.ShapeAt(common, to);
            if (before != after && before != 0 && after != 0)
                return false;
            goesOut |= before != 0 && after == 0;
            comesOn |= before == 0 && after != 0;
        }

        if (goesOut != comesOn)
            blinkedOut.Add(goesOut ? to : from);
        return true;
    }

    private (double Odds, bool IsClock) Weigh(ReadOnlySpan<int> order)
    {
        Sample sample = SampleOf(order);
        if (sample.Changes.Count == 0)
            return (0, false);
        Work += sample.Changes.Count * (order.Length + 8);
        Span<long> steps = stackalloc long[sample.Changes.Count];
        for (int i = 0; i < steps.Length; i++)
            steps[i] = NumberAt(order, sample.Changes[i].To) - NumberAt(order, sample.Changes[i].From);
        double asNumber = StepModel.Surprise(steps, order.Length);
        double asClock = TryTicks(order, sample, steps) ? StepModel.SurpriseIfSteady(steps, order.Length) + CostOfClock : double.MaxValue;
        double odds = sample.SurpriseIfUnrelated - Math.Min(asNumber, asClock) - CostOfModel;
        return (Math.Max(0, odds), odds > 0 && asClock < asNumber - ClockMargin);
    }

    private long NumberAt(ReadOnlySpan<int> order, int display)
    {
        long number = 0;
        foreach (int common in order)
        {
            if (columns.ValueAt(common, display) is < Shapes.Blank and int value)
                number = (number * 10) + value;
        }

        return number;
    }

    private bool TryTicks(ReadOnlySpan<int> order, Sample sample, Span<long> ticks)
    {
        if (order.Length >= ClockPeriods.Length || ClockPeriods[order.Length] is not (> 0 and int period))
            return false;
        for (int i = 0; i < ticks.Length; i++)
        {
            if (TimeAt(order, sample.Changes[i].From) is not int from || TimeAt(order, sample.Changes[i].To) is not int to)
                return false;
            long wrapped = (long)Math.IEEERemainder(to - from, period);
            ticks[i] = wrapped != 0 && Math.Abs(wrapped) <= LongestTickOverMidnight ? wrapped : to - from;
        }

        return true;
    }

    // In units of the last digit; null if it is no time. Seconds and minutes end at 59, and the first field is not limited.
    private int? TimeAt(ReadOnlySpan<int> order, int display)
    {
        int time = 0;
        for (int i = 0; i < order.Length; i++)
        {
            int fromRight = order.Length - 1 - i;
            int radix = fromRight == 1 || (fromRight == 3 && i > 0) ? 6 : 10;
            int value = columns.ValueAt(order[i], display);
            if (value == Shapes.Blank && time == 0)
                continue;
            if (value >= radix)
                return null;
            time = (time * radix) + value;
        }

        return time;
    }

    // The changes of a set of digits, whatever their order.
    private Sample SampleOf(ReadOnlySpan<int> order)
    {
        int set = 0;
        foreach (int common in order)
            set |= 1 << common;
        if (samples.TryGetValue(set, out Sample? sample))
            return sample;

        List<(int From, int To)> kept = [];
        Dictionary<int, int> timesByDigitsChanged = [];
        Work += changes.Count * (order.Length + 8);
        foreach ((int from, int to) in changes)
        {
            int changed = 0;
            bool hasLetter = false;
            foreach (int common in order)
            {
                int before = columns.ValueAt(common, from);
                int after = columns.ValueAt(common, to);
                changed |= before == after ? 0 : 1 << common;
                hasLetter |= before == Shapes.Other || after == Shapes.Other;
            }

            if (changed == 0 || hasLetter)
                continue;
            kept.Add((from, to));
            timesByDigitsChanged[changed] = timesByDigitsChanged.GetValueOrDefault(changed) + 1;
        }

        // Unrelated digits change together as often as these did, each to any other numeral.
        double surprise = timesByDigitsChanged.Sum(
            group => group.Value * (Math.Log(kept.Count / (double)group.Value) + (int.PopCount(group.Key) * Math.Log(9))));
        return samples[set] = new Sample(kept, surprise + Math.Max(0, timesByDigitsChanged.Count - 1));
    }

    // Four bits for each common.
    private ulong ValuesAt(int[] commons, int display) =>
        commons.Aggregate(0UL, (values, common) => (values << 4) | (uint)columns.ValueAt(common, display));

    private sealed record Sample(List<(int From, int To)> Changes, double SurpriseIfUnrelated);
}
