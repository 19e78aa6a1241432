using System.Runtime.CompilerServices;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Rules;

/// <summary>One timing rule's running minimum and count of failures, in picoseconds. An ordinary interval costs one comparison.</summary>
internal struct TimingTrack(RuleId rule)
{
    /// <summary>An interval under this is a new minimum or a failure.</summary>
    public long Watch = long.MaxValue;

    /// <summary>A watched interval of at least this only needs counting.</summary>
    public long CountOnly = long.MaxValue;

    public long FailBelow;
    public long Failures;

    private long passFrom;
    private long shortest = long.MaxValue;
    private Place shortestAt;
    private bool shortestPassed;
    private bool isInDoubt;

    public readonly RuleId Rule => rule;

    public readonly SimTime? Shortest => shortest == long.MaxValue ? null : new SimTime(shortest);

    /// <summary>Sets the thresholds. With period r, m fails when m + r is within the limit, and passes when m - r reaches it.</summary>
    public void Judge(Part part, Sampling sampling)
    {
        if (!sampling.HasTiming || RuleBook.Get(rule).Limit(part) is not { Picoseconds: long limit })
        {
            Watch = CountOnly = FailBelow = 0;
            return;
        }

        FailBelow = limit;
        passFrom = limit;
        if (sampling.RateHz is long rate)
        {
            long period = (SimTime.PerSecond + rate - 1) / rate;

            // When the limit is a whole number of samples, the file's rounding must not decide which side of it an interval is on.
            long quantum = Math.Max(1, sampling.Quantum.Picoseconds);
            bool isRounded = SimTime.PerSecond % ((Int128)rate * quantum) != 0 && quantum * 2 < period;
            long slack = isRounded && (Int128)limit * rate % SimTime.PerSecond == 0 ? quantum : 0;
            FailBelow = Math.Max(0, limit - period + 1 + slack);
            passFrom = limit + period - slack;
        }

        UpdateWatch();
    }

    /// <summary>Whether an interval must go to <see cref="Note"/>. A failure that only needs counting is counted here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool NeedsNote(long interval)
    {
        if (interval >= Watch)
            return false;
        if (interval < CountOnly)
            return true;
        Failures++;
        return false;
    }

    /// <summary>Takes an interval that is under <see cref="Watch"/>.</summary>
    public void Note(long interval, Place place, FindingLog log)
    {
        if (interval < shortest)
        {
            shortest = interval;
            shortestAt = place;
            shortestPassed = interval >= passFrom;
        }

        if (interval < FailBelow && Failures++ < FindingLog.PlacesKept)
            log.Keep(rule, Failures - 1, new Occurrence(place, interval));
        UpdateWatch();
    }

    /// <summary>An interval may have been too short, or not there at all, depending on the order of two edges in one sample.</summary>
    public void Doubt() => isInDoubt = true;

    public readonly TimingResult Result(SimTime limit, bool hasTiming) =>
        new(RuleBook.Get(rule), limit, VerdictWith(hasTiming)) { Shortest = Shortest, ShortestAt = shortestAt, Failures = Failures };

    private readonly TimingVerdict VerdictWith(bool hasTiming)
    {
        if (Shortest is null)
            return hasTiming ? TimingVerdict.NotSeen : TimingVerdict.NotChecked;
        if (Failures > 0)
            return TimingVerdict.Fail;
        return shortestPassed && !isInDoubt ? TimingVerdict.Pass : TimingVerdict.Unproven;
    }

    private void UpdateWatch()
    {
        Watch = Math.Max(shortest, FailBelow);
        CountOnly = Failures >= FindingLog.PlacesKept ? shortest : Watch;
    }
}
