using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip.TwoWire;

/// <summary>The measurements of the two-wire port.</summary>
internal struct TwoWireTiming()
{
    public CycleTiming Cycle = new();
    public TimingTrack ReadPeriod = new(RuleId.ReadClock);
    public TimingTrack StartStop = new(RuleId.StartStopTime);

    public void Judge(Part part, Sampling sampling)
    {
        Cycle.Judge(part, sampling);
        ReadPeriod.Judge(part, sampling);
        StartStop.Judge(part, sampling);
    }
}
