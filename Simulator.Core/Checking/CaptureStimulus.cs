using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Checking;

/// <summary>Plays a capture into a chip.</summary>
internal sealed class CaptureStimulus : IStimulus
{
    private const int MomentMilliseconds = 250;

    private readonly CaptureAudit audit;
    private readonly double? vdd;
    private readonly bool mayBeIdle;
    private readonly List<string> notes = [];
    private KeyPress[] presses;

    public CaptureStimulus(string path, Part part, Board? board, ChipSetup setup, StimulusOptions options)
    {
        vdd = options.Vdd;
        Board = board;
        Inputs = [path, .. new[] { options.Chip, options.Board }.OfType<string>()];
        presses = [.. options.Presses.Select(press => PressSyntax.Parse(press, part, board))];
        mayBeIdle = options.PadsSuffice && presses.Any(press => press.Key.IsPad);

        Capture = BusCapture.Open(path, options.Capture with { WantsDout = part.HasSeparateDout, WantsTouch = part.HasTouch });
        Chip = new ChipModel(part, setup with
        {
            KeysIsolated = board is { Isolation: not KeyIsolation.None },
            BusIsAbsent = Capture.Signals.Stb is null,
            SeparateDout = Capture.Signals.Dout is not null,
        });
        Chip.TouchPort.IsDataCaptured = Capture.Signals.Bin3 is not null;
        Chip.Judge(Capture.Sampling);
        audit = new CaptureAudit(Chip, path, Capture);
        if (presses.Any(press => !press.Key.IsPad) && Capture.Sampling.HasTiming)
            Chip.KeySource = KeySource.CapturedWithPresses;
    }

    public ChipModel Chip { get; }

    public Board? Board { get; }

    public BusCapture Capture { get; }

    public IReadOnlyList<string> Inputs { get; }

    public IReadOnlyList<string> Notes => [.. Capture.Notes, .. notes];

    /// <summary>Such as <c>STB=D3 CLK=D1 DIO=D0</c>.</summary>
    public static string Describe(BusSignals signals) =>
        string.Join(' ', signals.InPinOrder.Where(pin => pin.Channel is not null).Select(pin => $"{pin.Pin}={pin.Channel!.Name}"));

    public bool PlayNext(Action? whenQuiet = null)
    {
        ReadOnlySpan<PinChange> block = whenQuiet is not null && Capture.IsLive ? AwaitBlock(whenQuiet) : Capture.NextBlock();
        if (!block.IsEmpty)
        {
            SchedulePresses(block[0].Time);
            Chip.Apply(block);
            return true;
        }

        Chip.Finish(Capture.End);
        if (!mayBeIdle)
            audit.RequireTraffic();
        if (audit.CheckLevels(vdd) is string note)
            notes.Add(note);
        return false;
    }

    public void Dispose() => Capture.Dispose();

    private void SchedulePresses(SimTime start)
    {
        if (presses.Length > 0)
            Chip.Contacts.Add(
                [.. presses.Select(press => press.IsThroughout ? press with { From = SimTime.Min(start, press.From) } : press)]);
        presses = [];
    }

    private PinChange[] AwaitBlock(Action whenQuiet)
    {
        Task<PinChange[]> reading = Task.Run(() => Capture.NextBlock().ToArray());
        if (Task.WaitAny([reading], MomentMilliseconds) < 0)
            whenQuiet();
        return reading.GetAwaiter().GetResult();
    }
}
