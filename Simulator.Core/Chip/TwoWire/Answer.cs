using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Chip.TwoWire;

/// <summary>The chip's open-drain output, for ACKs and key bits, and what a live host did against it.</summary>
internal struct Answer(BusLimits limits)
{
    private Place asked;
    private bool wasLow;
    private bool isClocked;
    private long hostHighSince;
    private long ackFight;
    private bool wasAckClockedInFight;
    private HostDrive keyDrive;

    /// <summary>What the chip is doing, or will be once its output has settled.</summary>
    public bool IsLow { get; private set; }

    public bool IsKeyBit { get; private set; }

    /// <summary>The falling clock that began the present bit.</summary>
    public readonly SimTime AskedAt => asked.Time;

    public readonly SimTime SettlesAt => asked.Time + (IsLow ? limits.OutputLowDelay : limits.OutputReleaseDelay);

    public readonly SimTime LongestDelay => SimTime.Max(limits.OutputLowDelay, limits.OutputReleaseDelay);

    public readonly bool OutputAt(SimTime time) => !(time >= SettlesAt ? IsLow : wasLow);

    public void Acknowledge(Place place) => Drive(place, isLow: true, isKeyBit: false);

    public void SendKeyBit(Place place, bool isHigh) => Drive(place, !isHigh, isKeyBit: true);

    public void Release(SimTime time)
    {
        if (IsLow || IsKeyBit)
            Drive(new Place(time), isLow: false, isKeyBit: false);
    }

    public void HostDrivesHighFrom(long time) => hostHighSince = time;

    /// <summary>The host has been driving high until now, and the chip is pulling low.</summary>
    public void FightUntil(long time)
    {
        long from = Math.Max(hostHighSince, (wasLow ? AskedAt : SettlesAt).Picoseconds);
        if (time <= from)
            return;
        hostHighSince = time;
        if (IsKeyBit)
            keyDrive.OnFight(asked with { Time = new SimTime(from) }, new SimTime(time - from), isBeforeSample: !isClocked);
        else
            ackFight += time - from;
    }

    /// <summary>CLK rises, with the host's pins at these levels.</summary>
    public void OnClock(ulong levels)
    {
        isClocked = true;
        if (IsKeyBit)
            keyDrive.OnBitClocked(asked, isHeldLow: (levels & Pins.Dio) == 0);
        else if (IsLow)
            wasAckClockedInFight = (levels & Pins.DioDrivenHigh) != 0;
    }

    public void EndAck(FindingLog log)
    {
        if (ackFight > 0)
            log.Add(RuleId.AckContention, new Occurrence(asked, ackFight) { Level = wasAckClockedInFight ? null : Severity.Note });
        ackFight = 0;
        wasAckClockedInFight = false;
    }

    public void EndFrame(FindingLog log, Part part, SimTime time)
    {
        EndAck(log);
        keyDrive.AddFindings(log, part);
        keyDrive = default;
        Release(time);
    }

    private void Drive(Place place, bool isLow, bool isKeyBit)
    {
        asked = place;
        wasLow = IsLow;
        IsLow = isLow;
        IsKeyBit = isKeyBit;
        isClocked = false;
    }
}
