using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip;

/// <summary>The measurements of the serial port, as one value that can be copied and put back.</summary>
internal struct PortTiming()
{
    public CycleTiming Cycle = new();
    public TimingTrack StbHigh = new(RuleId.StbPulseWidth);
    public TimingTrack ClkToStb = new(RuleId.ClkToStb);
    public TimingTrack ReadWait = new(RuleId.ReadWait);
    public TimingTrack ReadWaitMargin = new(RuleId.ReadWaitMargin);

    public void Judge(Part part, Sampling sampling)
    {
        Cycle.Judge(part, sampling);
        StbHigh.Judge(part, sampling);
        ClkToStb.Judge(part, sampling);
        ReadWait.Judge(part, sampling);
        ReadWaitMargin.Judge(part, sampling);
    }
}
