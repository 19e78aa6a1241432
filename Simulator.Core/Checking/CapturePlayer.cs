using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Checking;

/// <summary>
/// The one way in which a capture reaches a chip. A fresh chip takes the capture's own times. One that is already running, as in a
/// vector, takes the first sample at its present time.
/// </summary>
internal sealed class CapturePlayer
{
    private readonly BusCapture capture;
    private readonly ChipModel chip;
    private readonly double? vdd;
    private readonly CaptureAudit audit;
    private readonly PinMap map;
    private readonly List<string> notes = [];
    private SimTime? delay;
    private bool needsRouting;

    public CapturePlayer(string path, BusCapture capture, ChipModel chip, double? vdd)
    {
        this.capture = capture;
        this.chip = chip;
        this.vdd = vdd;
        audit = new CaptureAudit(chip, path, capture);
        map = new PinMap([.. capture.Signals.InPinOrder.Select((pin, bit) => pin.Channel is null ? (int?)null : bit)], chip.Setup.SeparateDout);
        chip.TouchPort.IsDataCaptured = capture.Signals.Bin3 is not null;
        chip.Judge(capture.Sampling);
    }

    public IReadOnlyList<KeyPress> Presses { get; init; } = [];

    /// <summary>A capture with no traffic is played rather than refused.</summary>
    public bool MayBeIdle { get; init; }

    /// <summary>Complete at the end.</summary>
    public IReadOnlyList<string> Notes => [.. capture.Notes, .. notes];

    /// <summary>Plays a block. False is the end, which the chip's time has then reached.</summary>
    public bool PlayNext(Action? whenQuiet = null)
    {
        ReadOnlySpan<PinChange> block = capture.NextBlock(whenQuiet);
        if (block.IsEmpty)
        {
            End();
            return false;
        }

        if (delay is null)
        {
            Begin(block[0]);
            block = block[1..];
        }

        if (block.IsEmpty)
            return true;
        SimTime reached = Delayed(block[^1].Time);
        chip.Apply(needsRouting ? map.Route(block, chip.Port.Levels, delay!.Value) : block);
        chip.AdvanceTo(reached);
        return true;
    }

    private void Begin(PinChange first)
    {
        delay = chip.HasBegun ? chip.Now - first.Time : SimTime.Zero;
        needsRouting = chip.HasBegun || !map.IsStraight;
        SimTime start = Delayed(first.Time);
        chip.Contacts.Add(Presses.Select(press => press.IsThroughout ? press with { From = SimTime.Min(start, press.From) } : press));
        chip.BeginCapture(new PinChange(start, map.Route(first.Levels, chip.Port.Levels)), map.Captured);
    }

    private void End()
    {
        chip.AdvanceTo(SimTime.Max(chip.Now, Delayed(capture.End)));
        if (!MayBeIdle)
            audit.RequireTraffic();
        if (audit.CheckLevels(vdd) is string note)
            notes.Add(note);
    }

    private SimTime Delayed(SimTime time) => delay > SimTime.Zero && time > SimTime.Limit - delay
        ? throw new InputException("the capture takes the vector past the limit of 50 days. Shorten its waits.")
        : time + (delay ?? SimTime.Zero);
}
