using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip.TwoWire;

/// <summary>The measurements of the two-wire port.</summary>
internal struct TwoWireTiming()
{
    public TimingTrack Width = new(RuleId.ClkPulseWidth);
    public TimingTrack Period = new(RuleId.ClkFrequency);
    public TimingTrack ReadPeriod = new(RuleId.ReadClock);
    public TimingTrack Setup = new(RuleId.DataSetup);
    public TimingTrack Hold = new(RuleId.DataHold);
    public TimingTrack StartStop = new(RuleId.StartStopTime);

    public void Judge(Part part, Sampling sampling)
    {
        Width.Judge(part, sampling);
        Period.Judge(part, sampling);
        ReadPeriod.Judge(part, sampling);
        Setup.Judge(part, sampling);
        Hold.Judge(part, sampling);
        StartStop.Judge(part, sampling);
    }
}
