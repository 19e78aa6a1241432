using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Checking;

/// <summary>A capture as the whole of a run.</summary>
internal sealed class CaptureSource : ISource
{
    private readonly string path;
    private readonly IReadOnlyList<ChipPlan> asked;
    private readonly RunOptions options;
    private readonly BusCapture capture;
    private readonly List<KeyPress> presses = [];
    private CapturePlayer? player;

    /// <param name="path">As for <see cref="BusCapture.Open"/>.</param>
    /// <param name="asked">The part, board and setup for each of the options' chips.</param>
    /// <param name="options">What the user said.</param>
    public CaptureSource(string path, IReadOnlyList<ChipPlan> asked, RunOptions options)
    {
        this.path = path;
        this.asked = asked;
        this.options = options;
        presses.AddRange(options.Presses.Select(press => PressSyntax.Parse(press, asked[0].Part, asked[0].Board)));
        capture = BusCapture.Open(path, options.CaptureFor(options.Chips[0], asked[0].Part));
    }

    public SourceSummary Summary => new(capture.Name, capture.Format, capture.Sampling.Describe(capture.RateIsInferred));

    public IReadOnlyList<ChipPlan> Chips => [WiredAs(asked[0], capture.Signals)];

    public IReadOnlyList<string> Inputs => [path, .. options.NamedFiles];

    public IReadOnlyList<string> Notes => player?.Notes ?? capture.Notes;

    public bool IsLive => capture.IsLive;

    public double? Progress => capture.Progress;

    public void Connect(IReadOnlyList<ChipModel> chips)
    {
        player = new CapturePlayer(path, capture, chips[0], options.Vdd)
        {
            Presses = presses,
            MayBeIdle = options.PadsSuffice && presses.Any(press => press.Key.IsPad),
        };
        if (presses.Any(press => !press.Key.IsPad) && capture.Sampling.HasTiming)
            chips[0].KeySource = KeySource.CapturedWithPresses;
    }

    public bool PlayNext(Action? whenQuiet = null) => player!.PlayNext(whenQuiet);

    public void Dispose() => capture.Dispose();

    private static ChipPlan WiredAs(ChipPlan plan, BusSignals signals) =>
        plan with { Setup = plan.Setup with { SeparateDout = signals.Dout is not null }, Signals = signals };
}
