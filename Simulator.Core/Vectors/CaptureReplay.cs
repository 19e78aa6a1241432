using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Vectors;

/// <summary>Plays a capture into a chip that is already running, with its first sample at the present time.</summary>
internal sealed class CaptureReplay : IDisposable
{
    private readonly VectorHost host;
    private readonly ChipModel chip;
    private readonly string path;
    private readonly double? vdd;
    private readonly BusCapture capture;
    private readonly Sampling samplingBefore;
    private readonly CaptureAudit audit;
    private readonly ulong capturedPins;
    private string? levelsNote;
    private SimTime? offset;
    private bool isInCutTransaction;

    public CaptureReplay(VectorHost host, string path, CaptureOptions options, double? vdd)
    {
        this.host = host;
        this.path = path;
        this.vdd = vdd;
        chip = host.Chip;
        samplingBefore = chip.Sampling;
        capture = BusCapture.Open(path, options);
        audit = new CaptureAudit(chip, path, capture);
        capturedPins = (capture.Signals.Stb is null ? 0 : Pins.Stb | Pins.Clk | Pins.Dio | Pins.Dout | Pins.DioDrivenHigh)
            | (capture.Signals.Bin2 is null ? 0 : Pins.Bin2) | (capture.Signals.Bin3 is null ? 0 : Pins.Bin3);
        chip.TouchPort.IsDataCaptured = capture.Signals.Bin3 is not null;
        chip.Judge(capture.Sampling);
        chip.KeySource = host.GivenKeys;
    }

    public IEnumerable<string> Notes => capture.Notes.Append(levelsNote).OfType<string>().Select(note => $"{path}: {note}");

    /// <summary>Plays a block. False means that the capture has ended, and the host has the pins again.</summary>
    public bool PlayNext()
    {
        ReadOnlySpan<PinChange> block = capture.NextBlock();
        foreach (PinChange change in block)
            Play(change);
        if (!block.IsEmpty)
            return true;

        host.WaitUntil(SimTime.Max(chip.Now, Shifted(capture.End)));
        audit.RequireTraffic();
        levelsNote = audit.CheckLevels(vdd);
        chip.TouchPort.IsDataCaptured = false;
        chip.Judge(samplingBefore);
        host.Resume();
        return false;
    }

    public void Dispose() => capture.Dispose();

    private SimTime Shifted(SimTime time) => (Int128)time.Picoseconds + (offset?.Picoseconds ?? 0) > SimTime.Limit.Picoseconds
        ? throw new InputException("the capture takes the vector past the limit of 50 days. Shorten its waits.")
        : time + (offset ?? SimTime.Zero);

    private void Play(PinChange change)
    {
        ulong levels = change.Levels;
        if (capture.Signals.Dout is null && chip.Setup.SeparateDout && (levels & Pins.Dio) != 0)
            levels |= Pins.Dout;
        levels = (levels & capturedPins) | (chip.Port.Levels & ~capturedPins);
        if (offset is null)
        {
            // Its bytes cannot be framed, unless the capture really starts with the chip.
            offset = chip.Now - change.Time;
            isInCutTransaction = (~levels & capturedPins & Pins.Stb) != 0 && !(chip.Setup.PowerOn && chip.Now == SimTime.Zero);
            if (isInCutTransaction)
                chip.Log.Add(RuleId.TruncatedCapture, new Place(chip.Now), 0);
        }

        isInCutTransaction &= (levels & Pins.Stb) == 0;
        chip.Apply(new PinChange(Shifted(change.Time), isInCutTransaction ? levels | Pins.Stb : levels));
    }
}
