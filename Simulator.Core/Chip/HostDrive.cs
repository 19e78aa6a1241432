using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Chip;

/// <summary>What the host did with DIO in one key read, where that is known: whether it fought the chip, or held the line low.</summary>
internal struct HostDrive
{
    private SimTime fought;
    private Place firstFight;
    private bool wasBitAtRisk;
    private long bitsClocked;
    private long bitsHeldLow;
    private Place firstHeldLow;

    /// <summary>The host drove high for a while as the chip pulled low.</summary>
    /// <param name="start">Where that began.</param>
    /// <param name="length">How long it lasted.</param>
    /// <param name="isBeforeSample">The chip's 0 was still to be taken.</param>
    public void OnFight(Place start, SimTime length, bool isBeforeSample)
    {
        if (fought == SimTime.Zero)
            firstFight = start;
        fought += length;
        wasBitAtRisk |= isBeforeSample;
    }

    public void OnSampleInFight() => wasBitAtRisk = true;

    public void OnBitClocked(Place place, bool isHeldLow)
    {
        bitsClocked++;
        if (isHeldLow && bitsHeldLow++ == 0)
            firstHeldLow = place;
    }

    public readonly void AddFindings(FindingLog log, Part part)
    {
        if (fought > SimTime.Zero)
        {
            string text = RuleBook.Get(RuleId.BusContention).Describe(part, fought.Picoseconds)
                + (wasBitAtRisk ? ", which put a key bit at risk" : ", only after the bit was sampled");
            log.Add(RuleId.BusContention,
                new Occurrence(firstFight, fought.Picoseconds, text) { Level = wasBitAtRisk ? null : Severity.Note });
        }

        if (bitsHeldLow > 0)
        {
            Severity? level = bitsHeldLow == bitsClocked ? null : Severity.Warning;
            log.Add(RuleId.DioNotReleased, new Occurrence(firstHeldLow, bitsHeldLow) { Level = level });
        }
    }
}
