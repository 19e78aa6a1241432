using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Checking.Guessing;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Firmware;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Checking;

/// <summary>Firmware as a source of edges. Played, it runs for a set time; a vector or a live board sets its own.</summary>
internal sealed class FirmwareSource : ISource
{
    private static readonly SimTime Stretch = SimTime.FromMilliseconds(20);
    private static readonly SimTime UsualDuration = SimTime.FromSeconds(2);

    // Unless a duration is given, the run lasts this long past the first transaction and past the last press or release.
    private static readonly SimTime Aftermath = SimTime.FromSeconds(1);
    private static readonly SimTime LongestSilence = SimTime.FromSeconds(5);

    private readonly Target target;
    private readonly IReadOnlyList<ChipPlan> asked;
    private readonly RunOptions options;
    private readonly PinSearch search;
    private IReadOnlyList<ChipModel> chips = [];
    private IReadOnlyList<BusSignals>? missed;
    private FirmwarePlayer? player;
    private string[] supplyNotes = [];
    private SimTime end;
    private bool hasTraffic;

    /// <param name="path">An ELF or Intel HEX file.</param>
    /// <param name="asked">The part, board and setup for each of the options' chips.</param>
    /// <param name="options">What the user said.</param>
    public FirmwareSource(string path, IReadOnlyList<ChipPlan> asked, RunOptions options)
    {
        this.asked = asked;
        this.options = options;
        target = new Target(FirmwareFile.Read(path), options.Firmware);
        int spokenOf = options.Presses.Select(PressSyntax.ChipNumberIn).Append(asked.Count).Max()!.Value;
        search = new PinSearch(target, [.. options.Chips.Zip(asked, PinsAskedFor)], spokenOf,
            options.Firmware.Duration ?? LongestSilence);
        if (options.OneChipFor is string taker && search.Chips.Count > 1)
        {
            throw InputException.In(path, $"drives {search.Chips.Count} chips, and {taker} takes one. Say which, as in "
                + $"{Selecting(search.Chips[0])}. They are on {string.Join("; ", search.Chips)}.");
        }

        try
        {
            PlanChips();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public SourceSummary Summary => new(target.Image.Path, target.Image.Format) { Target = target };

    public IReadOnlyList<ChipPlan> Chips { get; private set; } = [];

    public IReadOnlyList<string> Inputs => [target.Image.Path, .. options.NamedFiles];

    public IReadOnlyList<string> Notes => [.. target.Notes, .. search.Notes, .. player?.Notes ?? [], .. supplyNotes, .. MissedNote()];

    public double? Progress => Math.Min(1, (double)Now.Picoseconds / end.Picoseconds);

    public SerialLog? Serial => player?.Serial;

    public SimTime Now => player!.Now;

    public void Connect(IReadOnlyList<ChipModel> chips) => Connect(chips, []);

    public void Connect(IReadOnlyList<ChipModel> chips, IReadOnlyList<IReadOnlyList<ChipModel>> asOtherParts)
    {
        ILookup<int, KeyPress> presses = PressSyntax.Parse(options.Presses, Chips);
        foreach ((int index, ChipModel chip) in chips.Index())
            chip.Contacts.Add(presses[index]);
        if (options.Firmware.Duration is SimTime duration && presses.SelectMany(each => each).Any(press => press.From >= duration))
            throw new InputException($"a press begins after the run has ended, at {duration}. Give a longer {Setting.Duration}.");
        if (options.Vdd is double vdd)
        {
            string?[] said = [.. chips.Concat(asOtherParts.SelectMany(others => others))
                .Select(chip => new LevelChecks(chip.Log, chip.Part, vdd).CheckSupply(SimTime.Zero))];
            supplyNotes = [.. said.Take(chips.Count).OfType<string>().Distinct()];
        }

        Start(chips, asOtherParts, presses.SelectMany(each => each).Select(press => press.To ?? press.From).DefaultIfEmpty().Max());
    }

    public bool PlayNext(Action? whenQuiet = null)
    {
        if (Now >= end)
        {
            Finish();
            return false;
        }

        RunUntil(SimTime.Min(end, Now + Stretch));
        if (!hasTraffic && options.Firmware.Duration is null)
        {
            hasTraffic = chips.Any(HasTraffic);
            end = SimTime.Max(end, hasTraffic ? Now + Aftermath : SimTime.Min(LongestSilence, Now + Stretch));
        }

        return true;
    }

    public void RunUntil(SimTime time) => player!.RunUntil(time);

    /// <summary>Ends the run. Firmware that sent a chip nothing is refused, since it would pass every rule.</summary>
    public void Finish()
    {
        player!.Finish();
        foreach ((ChipModel chip, ChipPlan plan) in chips.Zip(Chips))
        {
            if (!HasTraffic(chip))
                throw search.NoTraffic(player.Recording, Now, plan.Signals, player.Notes.Concat(WhyNoTransaction(chip)));
            if (plan.Signals is { FoundByBehaviour: true, IsVouchedFor: false } && TrafficDoubt.About(chip) is string doubt)
            {
                throw InputException.In(target.Image.Path, $"the traffic on {plan.Signals} {doubt}, so it may be another device's. "
                    + $"If it is this chip's, give its pins with {Setting.PinsOf(chip.Part.IsTwoWire)}.");
            }
        }

        missed = search.OthersIn(player.Recording);
    }

    public bool StartOverIfChipsWereMissed()
    {
        if (missed is null)
            return false;
        search.Adopt(missed);
        missed = null;
        PlanChips();
        return true;
    }

    public void Locate(IEnumerable<Finding> findings) => player!.Trail.Locate(findings);

    public void Dispose()
    {
        player?.Dispose();
        player = null;
    }

    private static string Selecting(BusSignals chip) =>
        chip.Stb is Channel stb ? Setting.Stb.With(stb.Name) : $"{Setting.Clk.With(chip.Clk!.Name)} {Setting.Dio.With(chip.Dio!.Name)}";

    private CaptureOptions PinsAskedFor(ChipChoice chip, ChipPlan plan) =>
        options.CaptureFor(chip, null) with { Protocol = plan.Unnamed is null ? plan.Part.Protocol : null };

    private static bool HasTraffic(ChipModel chip) => chip.Port.Transactions + chip.TouchPort.Reads + chip.Log.CountOf(RuleId.SlowLine) > 0;

    private static string[] WhyNoTransaction(ChipModel chip) => chip.Stalls.WhyNoTransaction is string why ? [$"{why}."] : [];

    private IEnumerable<string> MissedNote()
    {
        if (missed is not null)
            yield return $"Later on, the firmware drives {string.Join("; ", missed)}. To take that in, give each chip's {Setting.Stb}.";
    }

    private void Start(IReadOnlyList<ChipModel> chips, IReadOnlyList<IReadOnlyList<ChipModel>> asOtherParts, SimTime lastTouch)
    {
        this.chips = chips;
        end = options.Firmware.Duration ?? SimTime.Min(SimTime.Limit, SimTime.Max(UsualDuration, lastTouch + Aftermath));
        hasTraffic = false;
        IEnumerable<CapturedChip> own = chips.Zip(Chips, (chip, plan) => new CapturedChip(chip, plan.Signals!));
        IEnumerable<CapturedChip> doubles = asOtherParts.SelectMany((others, index) =>
            others.Select(model => new CapturedChip(model, Chips[index].Signals!) { IsDouble = true }));
        Dispose();
        player = new FirmwarePlayer(target, [.. own, .. doubles], options.Capture.Cancellation);
    }

    private void PlanChips()
    {
        Chips = [.. ChipPlan.For(target.Image.Path, asked, search.Chips).Select(plan => plan with
        {
            Setup = plan.Setup with
            {
                PowerOn = options.PowerOn ?? true,
                IsAloneOnBus = false,
                SeparateDout = plan.Setup.SeparateDout && plan.Part.HasSeparateDout,
            },
        })];
        if (Chips.Any(plan => plan.Unnamed is not null))
            GuessParts();
    }

    // A run with no key down shows what the firmware asks of its chips.
    private void GuessParts()
    {
        List<TrafficHabits> habits = [.. Chips.Select(plan => new TrafficHabits(plan.Part))];
        Start([.. Chips.Zip(habits, (plan, observer) => new ChipModel(plan.Part, plan.Setup) { Observer = observer })], [], SimTime.Zero);
        while (PlayNext() && !(options.IsEndless && habits.TrueForAll(each => each is { ReadsKeys: true, HighestAddress: >= 0 })))
            options.Capture.Cancellation.ThrowIfCancellationRequested();
        Chips = [.. Chips.Zip(habits, (plan, traffic) =>
            plan.Unnamed is null ? plan : PartSurvey.Guess(target.Image.Path, plan, traffic, options))];
    }
}
