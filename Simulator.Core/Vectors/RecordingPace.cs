using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Vectors;

/// <summary>
/// Keeps a recording within the time that a vector may last. The capture being within it is not enough: it may start before time 0,
/// its pauses are rounded, and its bytes are sent at another speed. How long a display lasts is not compared, so the last day is hurried.
/// </summary>
/// <param name="part">The chip.</param>
/// <param name="source">The capture's name.</param>
internal sealed class RecordingPace(Part part, string source)
{
    // On either bus, with an ACK for each byte, and what opens and closes a transaction.
    private const int MostClocksForByte = 9;
    private const int MostClocksAround = 4;

    // With room to spare, on a fast bus and on a slow one.
    private static readonly SimTime LongEnoughToSettle = SimTime.FromMilliseconds(50);
    private const int ClocksToSettle = 100;

    private static readonly SimTime HurriesFrom = SimTime.Limit - SimTime.FromSeconds(86_400);

    private SimTime atMostElapsed;

    public HostTiming Usual { get; } = TimingSyntax.DefaultFor(part);

    /// <summary>The period of the vector's clock, while it is slower than usual.</summary>
    public SimTime? SlowPeriod { get; set; }

    public SimTime UsualPeriod => Usual.ClkLow + Usual.ClkHigh;

    public bool IsHurried => atMostElapsed >= HurriesFrom;

    /// <summary>Counts a wait, and returns as much of it as there is room for.</summary>
    public SimTime Wait(SimTime wanted)
    {
        SimTime settling = SimTime.Max(LongEnoughToSettle, UsualPeriod * ClocksToSettle);
        SimTime granted = SimTime.Min(wanted, SimTime.Max(HurriesFrom - atMostElapsed, settling));
        Spend(granted);
        return granted;
    }

    public void Send(int bytes) => Spend(((SlowPeriod ?? UsualPeriod) * ((bytes * MostClocksForByte) + MostClocksAround))
        + Usual.ReadWait + Usual.ClkToStb + (Usual.StbHigh * 2));

    private void Spend(SimTime time)
    {
        atMostElapsed += time;
        if (atMostElapsed > SimTime.Limit)
            throw InputException.In(source, "would make a vector longer than the limit of 50 days. Record a shorter capture.");
    }
}
