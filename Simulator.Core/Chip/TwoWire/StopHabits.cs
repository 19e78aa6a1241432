using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Rules;
using static System.FormattableString;

namespace Htm16xx.Sim.Chip.TwoWire;

/// <summary>Finds the missing STOPs that leave every frame legal, and so show only in the run as a whole.</summary>
internal struct StopHabits
{
    private const int ManyFrames = 3;

    private Place? first;
    private long frames;
    private bool hasStop;
    private bool hasDisplayCommand;
    private Occurrence? displayOnAsData;

    public void OnCommand(Command command) => hasDisplayCommand |= command.Kind == CommandKind.Display;

    public void OnFrameEnd(Place start, bool isStop)
    {
        first ??= start;
        frames++;
        hasStop |= isStop;
    }

    /// <summary>Modules have four or six digits, so one more byte that reads as "display on" was likely meant as that.</summary>
    public void OnWriteEnd(Place start, Command address, long dataBytes, byte last)
    {
        const int FourDigits = 4;
        const int SixDigits = 6;
        const byte DimmestOn = 0x88;
        const byte BrightestOn = 0x8F;
        if (address.Operand != 0 || dataBytes - 1 is not (FourDigits or SixDigits) || last is < DimmestOn or > BrightestOn)
            return;
        displayOnAsData ??= new Occurrence(start, last,
            Invariant($"a write ends in {last:X2} and no display command is ever sent; if that is the command, it was taken for data"))
        {
            Fix = "Give a STOP and a START between the last digit and the display command.",
        };
    }

    public readonly void AddFindings(FindingLog log)
    {
        if (!hasDisplayCommand && displayOnAsData is Occurrence swallowed)
            log.Add(RuleId.MissingStop, swallowed);
        if (hasStop || frames < ManyFrames)
            return;
        log.Add(RuleId.MissingStop, new Occurrence(first!.Value, 0, "no frame ends with a STOP; each was taken to end at the next START")
        {
            Fix = "End each frame by raising DIO while CLK is high.",
        });
    }
}
