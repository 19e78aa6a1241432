using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Checking.Guessing;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Checking;

/// <summary>A capture as the whole of a run.</summary>
internal sealed class CaptureSource : ISource
{
    private readonly string path;
    private readonly IReadOnlyList<ChipPlan> asked;
    private readonly RunOptions options;
    private readonly BusCapture capture;
    private CapturePlayer? player;
    private IReadOnlyList<ChipModel> models = [];
    private string[] supplyNotes = [];

    /// <param name="path">As for <see cref="BusCapture.Open"/>.</param>
    /// <param name="asked">The part, board and setup for each of the options' chips.</param>
    /// <param name="options">What the user said.</param>
    public CaptureSource(string path, IReadOnlyList<ChipPlan> asked, RunOptions options)
    {
        this.path = path;
        this.asked = asked;
        this.options = options;
        capture = BusCapture.Open(
            path, [.. options.Chips.Zip(asked, (chip, plan) => options.CaptureFor(chip, plan.Unnamed is null ? plan.Part : null))]);
        try
        {
            // What was said of each chip cannot wait for a second try.
            if (!options.MayStartOver || asked.Count > capture.Chips.Count || options.Presses.Any(PressSyntax.NamesChip))
                capture.LookAhead();
            if (options.OneChipFor is string taker)
                capture.RequireOneChip(taker);
            Chips = PlanChipsAndParts();
        }
        catch
        {
            capture.Dispose();
            throw;
        }
    }

    public SourceSummary Summary => new(capture.Name, capture.Format, capture.Sampling.Describe(capture.RateIsInferred));

    public IReadOnlyList<ChipPlan> Chips { get; private set; }

    public IReadOnlyList<string> Inputs => [path, .. options.NamedFiles];

    public IReadOnlyList<string> Notes => [.. player?.Notes ?? capture.Notes, .. supplyNotes];

    public bool IsLive => capture.IsLive;

    public double? Progress => capture.Progress;

    public void Connect(IReadOnlyList<ChipModel> chips) => Connect(chips, []);

    public void Connect(IReadOnlyList<ChipModel> chips, IReadOnlyList<IReadOnlyList<ChipModel>> asOtherParts)
    {
        models = [.. chips, .. asOtherParts.SelectMany(others => others)];
        ILookup<int, KeyPress> presses = PressSyntax.Parse(options.Presses, Chips);
        CapturedChip[] captured = [.. chips.Select((chip, n) => new CapturedChip(chip, Chips[n].Signals!) { Presses = [.. presses[n]] })];
        IEnumerable<CapturedChip> doubles = asOtherParts.SelectMany((others, n) =>
            others.Select(model => new CapturedChip(model, Chips[n].Signals!) { IsDouble = true }));
        player = new CapturePlayer(path, capture, [.. captured, .. doubles])
        {
            Vdd = options.Vdd,
            MayBeIdle = options.PadsSuffice && presses[0].Any(press => press.Key.IsPad),
        };
        foreach (CapturedChip chip in captured)
        {
            if (chip.Presses.Any(press => !press.Key.IsPad) && capture.Sampling.HasTiming)
                chip.Model.KeySource = KeySource.CapturedWithPresses;
        }
    }

    public bool PlayNext(Action? whenQuiet = null)
    {
        if (player!.PlayNext(whenQuiet))
            return true;
        if (options.Vdd is double vdd)
        {
            string?[] said = [.. models.Select(chip => new LevelChecks(chip.Log, chip.Part, vdd).CheckSupply(chip.Start))];
            supplyNotes = [.. said.Take(Chips.Count).OfType<string>().Distinct()];
        }

        return false;
    }

    public bool StartOverIfChipsWereMissed()
    {
        if (!capture.StartOverIfChipsWereMissed())
            return false;
        Chips = PlanChipsAndParts();
        return true;
    }

    public void Dispose() => capture.Dispose();

    private List<ChipPlan> PlanChipsAndParts()
    {
        if (asked.All(plan => plan.Unnamed is null))
            return PlanChips();
        List<ChipPlan> plans;
        do
            plans = PartSurvey.Guess(path, capture, PlanChips(), options);
        while (capture.StartOverIfChipsWereMissed());
        capture.Rewind();
        return plans;
    }

    private List<ChipPlan> PlanChips() => ChipPlan.For(capture.Name, asked, capture.Chips);
}
