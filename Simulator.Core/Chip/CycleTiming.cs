using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip;

/// <summary>The measurements of a clock cycle, which are the same on either bus.</summary>
internal struct CycleTiming()
{
    public TimingTrack Width = new(RuleId.ClkPulseWidth);
    public TimingTrack Period = new(RuleId.ClkFrequency);
    public TimingTrack Setup = new(RuleId.DataSetup);
    public TimingTrack Hold = new(RuleId.DataHold);

    // The tracks' thresholds again, laid out for the fast path.
    public CycleTimes Watch;
    public CycleTimes CountOnly;
    public CycleTimes FailBelow;

    public void Judge(Part part, Sampling sampling)
    {
        Width.Judge(part, sampling);
        Period.Judge(part, sampling);
        Setup.Judge(part, sampling);
        Hold.Judge(part, sampling);
        UpdateLimits();
    }

    public void UpdateLimits()
    {
        Watch = new CycleTimes(Width.Watch, Hold.Watch, Setup.Watch, Period.Watch);
        CountOnly = new CycleTimes(Width.CountOnly, Hold.CountOnly, Setup.CountOnly, Period.CountOnly);
        FailBelow = new CycleTimes(Width.FailBelow, Hold.FailBelow, Setup.FailBelow, Period.FailBelow);
    }
}

/// <summary>
/// A threshold for each interval of a clock cycle. Lane 0 turns on CLK falling, and holds the high and the low time. Lane 1 turns on DIO
/// changing, and holds hold and setup.
/// </summary>
internal readonly struct CycleTimes(long width, long hold, long setup, long period)
{
    public readonly Vector128<long> Early = Vector128.Create(width, hold);
    public readonly Vector128<long> Late = Vector128.Create(width, setup);
    public readonly Vector128<long> Period = Vector128.Create(period);

    /// <summary>A bit for each lane in which some interval is under its threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint LanesUnder(Vector128<long> rose, Vector128<long> between, Vector128<long> rises) =>
        ((between - (rose + Early)) | (rises - Late - between) | (rises - (rose + Period))).ExtractMostSignificantBits();
}
