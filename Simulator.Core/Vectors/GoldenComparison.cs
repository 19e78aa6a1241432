using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Captures.PinFinding;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Vectors;

/// <summary>
/// Holds a capture against a golden vector as it plays. Every display that is settled on one side must appear, in order, on the other,
/// where it need only linger: the gap between the two thresholds is what absorbs jitter and another bus speed.
/// </summary>
internal sealed class GoldenComparison
{
    private const double Settled = 1;
    private const double Lingering = 0.2;

    private readonly Vector vector;
    private readonly GoldenDisplays golden;
    private readonly List<GoldenDisplay> displays;
    private readonly ChipModel chip;
    private readonly Board board;
    private readonly string name;
    private readonly TimelineTap tap;
    private readonly List<string> notes = [];

    // How many of the vector's displays the capture may have shown so far. Looks that only linger leave more than one answer open.
    private SortedSet<int> shown = [0];
    private Appearance lastMatched;
    private Failure? failure;
    private bool mayFinishRefresh;
    private bool endsMidRefresh;
    private int? partlySeen;

    public GoldenComparison(Vector vector, ChipModel chip, string name, CancellationToken cancellation)
    {
        this.vector = vector;
        this.chip = chip;
        this.name = name;
        golden = GoldenDisplays.Of(vector, LeastLingering, cancellation);
        displays = golden.Displays;
        board = vector.Setup.Panel;
        tap = new TimelineTap(chip, OnLook, leastFirmness: 0);
        if (chip.Setup.PowerOn)
            OnLook(new DisplayEvent(chip.Now, tap.Look, chip.Display, Lingering, IsLast: false));
    }

    public IChipObserver Observer => tap;

    // A log cannot tell how long anything lasted, so any step on one side may stand for a display on the other.
    private double LeastLingering => chip.Sampling.HasTiming ? Lingering : 0;

    public VectorResult Finish()
    {
        tap.Flush();
        if (failure is null && shown.Max < displays.Count)
            failure = Missing(displays[shown.Max]);
        if (failure is not null && partlySeen == shown.Max)
        {
            notes.Add($"{name} agrees with the display of line {displays[shown.Max].Lines[0].Line} as far as it goes, "
                + "and never writes all of it. If the firmware does, start the capture earlier.");
        }

        if (vector.ExpectsInternals)
            notes.Add("Only text, LEDs, display, brightness and findings are held against a capture.");

        HashSet<Rule> known = [.. vector.Allowed, .. vector.Expected];
        IEnumerable<Failure> findings = Assessment.Of(chip).Findings
            .Where(finding => finding.Severity != Severity.Note && !known.Contains(finding.Definition))
            .Where(finding => !(endsMidRefresh && finding.Definition.Id == RuleId.ModeChangeBlanks))
            .Select(finding => new Failure(vector.LastLine, When(finding.First),
                new Mismatch("new finding", $"none, or a line 'allow {finding.Rule}'", finding.ToString())));
        return new VectorResult(displays.Count, [.. new[] { failure }.OfType<Failure>(), .. findings], [.. vector.Notes, .. notes]);
    }

    private string When(SimTime time) => chip.Sampling.HasTiming ? $"at {time} of {name}" : $"in {name}";

    private void OnLook(DisplayEvent look)
    {
        mayFinishRefresh |= look.Appearance == golden.CutLook && shown.Max == displays.Count;
        bool mustMatch = look.Firmness >= Settled || look.IsLast;
        if (failure is not null || (!mustMatch && look.Firmness < LeastLingering))
            return;
        if (mustMatch && IsPartOfNext(shown.Max, look.Appearance))
            partlySeen = shown.Max;

        SortedSet<int> next = Advance(look.Appearance);
        bool hasAdvanced = next.Count > 0;
        next.UnionWith(shown.Where(count => !mustMatch || MayStay(count, look.Appearance)));
        lastMatched = hasAdvanced ? look.Appearance : lastMatched;
        if (mayFinishRefresh && !next.Contains(displays.Count))
            mayFinishRefresh = !next.Add(displays.Count);

        if (look is { IsLast: true, Firmness: < Settled } && !next.Contains(displays.Count) && IsCutShort(look.Appearance))
        {
            shown = [displays.Count];
            endsMidRefresh = true;
        }
        else if (next.Count > 0)
            shown = next;
        else
            failure = Wrong(look);
    }

    // One look may answer several displays in a row, where they say the same or the first was only partly known.
    private SortedSet<int> Advance(Appearance look)
    {
        SortedSet<int> next = [];
        foreach (int count in shown)
        {
            for (int index = count; index < displays.Count && !next.Contains(index + 1); index++)
            {
                if (Check(displays[index], look, assumes: false) is not null)
                    break;
                next.Add(index + 1);
            }
        }

        return next;
    }

    // The look is no new display: it is the last one again, or one that the vector lingers on, or the known part of the next.
    private bool MayStay(int count, Appearance look) =>
        (count > 0 && IsLastAgain(look) && Check(displays[count - 1], look, assumes: true) is null)
        || IsPartOfNext(count, look)
        || golden.Passing[count].Any(own =>
            own.Value >= LeastLingering && GoldenDisplays.LookAlike(own.Key, Blend(look, own.Key, assumes: true)));

    // Where the vector's display was unknown it matches anything, but only once.
    private bool IsLastAgain(Appearance look) => (look.Lit ^ lastMatched.Lit).Except(look.Unknown | lastMatched.Unknown).IsEmpty;

    // Such a look is no fault, as the capture may have begun inside a refresh. Nor is it the display: that must be seen whole.
    private bool IsPartOfNext(int count, Appearance look) => count < displays.Count
        && Check(displays[count], look, assumes: false) is not null
        && Check(displays[count], look, assumes: true) is null;

    // The capture stops inside a refresh, which either follows the vector's last display or is on the vector's own way to it.
    private bool IsCutShort(Appearance look)
    {
        if (!tap.IsWriting && !tap.IsInTransaction)
            return false;
        if (shown.Max == displays.Count)
            return tap.IsInTransaction;
        if (shown.Max != displays.Count - 1 || displays.Count == 1
            || !golden.Passing[shown.Max].Keys.Any(own => GoldenDisplays.LookAlike(own, Blend(look, own, assumes: false))))
            return false;
        notes.Add($"{name} ends in the middle of a refresh, "
            + $"on the way to the display of line {displays[^1].Lines[0].Line}, which was not seen whole.");
        return true;
    }

    private (int Line, Mismatch Mismatch)? Check(GoldenDisplay display, Appearance look, bool assumes)
    {
        Appearance blended = Blend(look, display.Own, assumes);
        return blended != look && display.Check(blended, board) is null ? null : display.Check(look, board);
    }

    // Mid-run, unknown means only "not seen".
    // What the vector never saw is hidden; what the capture has not seen may be taken from the vector.
    private Appearance Blend(Appearance look, Appearance own, bool assumes)
    {
        if (chip.Setup.PowerOn || look.On == false)
            return look;
        if (assumes && look.On is null && own.On == false)
            return own;
        LedSet assumed = assumes ? look.Unknown : default;
        bool takesControl = own.On is null || (assumes && look.On is null);
        return new Appearance(
            (look.Lit & ~own.Unknown) | (own.Lit & assumed),
            (look.Unknown & ~assumed) | own.Unknown,
            takesControl ? own.On : look.On,
            takesControl ? own.Brightness : look.Brightness);
    }

    private Failure Wrong(DisplayEvent look)
    {
        int count = shown.Max;
        if (count == displays.Count)
        {
            var extra = new Mismatch("extra display", "no further display", GoldenDisplays.Describe(board, look.Appearance));
            return new Failure(displays[^1].Lines[^1].Line, When(look.Time), extra);
        }

        (int line, Mismatch mismatch) = displays[count].Check(look.Appearance, board)!.Value;
        return new Failure(line, When(look.Time), mismatch);
    }

    private Failure Missing(GoldenDisplay display)
    {
        (int line, Mismatch mismatch) = display.Check(tap.Look, board)
            ?? (display.Lines[0].Line, new Mismatch("display", GoldenDisplays.Describe(board, display.Own), "not shown again"));
        return new Failure(line, $"at the end of {name}", mismatch with { Subject = "missing display: " + mismatch.Subject });
    }
}
