using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.TwoWire;
using Htm16xx.Sim.Rules;
using static System.FormattableString;

namespace Htm16xx.Sim.Chip.TwoWire;

/// <summary>
/// What the lines do between a STOP and the next START, which the chip ignores. Clocks alone are no fault: modules often share CLK, and
/// I2C hosts give nine to free a bus. Clocks with data on them are lost bytes.
/// </summary>
/// <param name="mayBeCut">No START or STOP has been seen yet, so the capture may have begun inside a frame.</param>
internal struct IdleClocks(bool mayBeCut)
{
    private const int LeastOfData = 3;
    private const int StalledClocks = 64;
    private const int MostClocksInFrame = (TwoWireFormat.BitsPerByte + 1) * FrameTally.MostBytes;

    // A byte, its ACK, and the clock that a STOP needs.
    private const int ClocksOfCommand = TwoWireFormat.BitsPerByte + 2;

    private long dataMoves;

    // Lowest bit first.
    private byte firstByte;

    // From the first clock that found DIO low.
    private long dataClocks;

    public long All { get; private set; }

    public SimTime Since { get; private set; }

    /// <summary>The clocks that belong to a frame whose START was not captured.</summary>
    public readonly long Cut => mayBeCut && dataClocks >= LeastOfData && All <= MostClocksInFrame ? All : 0;

    public void OnData() => dataMoves++;

    public void OnClock(long time, bool isDioHigh)
    {
        if (isDioHigh && All < TwoWireFormat.BitsPerByte)
            firstByte |= (byte)(1 << (int)All);
        if (All++ == 0)
            Since = new SimTime(time);
        if (dataClocks > 0 || !isDioHigh)
            dataClocks++;
    }

    /// <param name="log">Where they go.</param>
    /// <param name="chip">The chip.</param>
    /// <param name="movedInByte">The STOP before, if it came inside a byte.</param>
    public readonly void AddFindings(FindingLog log, ChipModel chip, Occurrence? movedInByte)
    {
        if (All < LeastOfData - 1)
            return;
        var place = new Place(Since);
        if (Cut > 0)
        {
            log.Add(RuleId.TruncatedCapture, place, Cut);
        }
        else if (movedInByte is Occurrence cause)
        {
            log.Consider(RuleId.DioMovedInByte, cause with { Text = Invariant($"{cause.Text}, and the {All} clocks after it were lost") });
        }
        else if (dataClocks >= LeastOfData && dataMoves > 1)
        {
            bool isHarmless = All < TwoWireFormat.BitsPerByte || OnlyRepeatsPowerOn(chip);
            log.Add(RuleId.MissingStart, new Occurrence(place, All) { Level = isHarmless ? Severity.Warning : null });
        }
        else if (All >= StalledClocks && chip.Setup.IsAloneOnBus && chip.Port.Transactions > 0)
        {
            log.Add(RuleId.StalledBus, place, 0,
                Invariant($"DIO stops while CLK goes on for {All} clocks; unless they are another chip's, they are lost"));
        }
    }

    // Drivers that start with both lines low lose their first command, which most often asks for the mode that the chip is in.
    private readonly bool OnlyRepeatsPowerOn(ChipModel chip) => chip.Setup.PowerOn && chip.Port.Transactions == 0 && All <= ClocksOfCommand
        && chip.Part.Protocol.Decode(firstByte) is { Kind: CommandKind.Write, IsFixedAddress: false, IsTestMode: false };
}
