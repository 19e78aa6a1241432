using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Vectors;

/// <summary>
/// Holds a capture against a golden vector as it plays. The vector expects a list of displays, and a position is how many of them the
/// capture has shown. A short display may be the next one or only a step of a refresh, so every possible position is kept.
/// Each thing that the capture shows is taken by how long it lasted, in settling times (see <see cref="Timeline"/>):
/// <list type="bullet">
/// <item>Under a fifth: it moves no position.</item>
/// <item>From a fifth: each position whose next display it matches may move on, or stay.</item>
/// <item>Settled, or the last: each position must move on or have a reason to stay. If none is left, the display is wrong.</item>
/// </list>
/// The capture passes if it can end at the last position. The gap between a fifth and a whole absorbs jitter and another bus speed.
/// Whatever is neither settled nor the display that the capture has reached also goes to a <see cref="FlickerWatch"/>.
/// </summary>
internal sealed class GoldenComparison
{
    private const double Settled = 1;
    private const double LongEnoughToCount = 0.2;

    private readonly Vector vector;
    private readonly GoldenDisplays golden;
    private readonly List<GoldenDisplay> expected;
    private readonly ChipModel chip;
    private readonly LedList names;
    private readonly string name;
    private readonly TimelineTap tap;
    private readonly FlickerWatch flicker;
    private readonly List<string> notes = [];
    private readonly Positions positions;
    private readonly PositionQuestion mayMoveOn;
    private readonly PositionQuestion mayStay;
    private readonly PauseOrder pauseOrder;

    // What the two questions are about, and the nearest position before it was shown.
    private Appearance judged;
    private int nearestBefore;

    // For each kind of display, the look that last matched it; and the kinds that the look being judged has matched.
    private readonly Appearance[] lastMatched;
    private readonly List<int> matchedKinds = [];

    private Failure? failure;
    private Failure? flickering;

    // The vector ends inside a refresh, and the capture has reached that point: it may go on to finish the refresh.
    private bool mayFinishRefresh;
    private bool endsMidRefresh;

    // The position whose next display agreed with the capture as far as that had been written.
    private int? partlySeen;

    public GoldenComparison(Vector vector, ChipModel chip, string name, CancellationToken cancellation)
    {
        this.vector = vector;
        this.chip = chip;
        this.name = name;
        golden = GoldenDisplays.Of(vector, ShortestCounted, cancellation);
        expected = golden.Expected;
        names = vector.Setup.Leds;
        tap = new TimelineTap(chip, OnShown, leastSettlingTimes: 0);
        flicker = new FlickerWatch(tap.Shown, LongEnoughToCount, () => golden.Unsteady.In(nearestBefore, Furthest));
        positions = new Positions(LastPosition);
        mayMoveOn = PositionQuestion.Of(expected.Append(new object()), MayMoveOn);
        int[] kinds = mayMoveOn.Kinds;
        lastMatched = new Appearance[kinds.Max() + 1];
        mayStay = PositionQuestion.Of(
            kinds.Select((next, position) => (Last: position > 0 ? kinds[position - 1] : -1, next, golden.PausesBefore[position])),
            MayStay);
        pauseOrder = new PauseOrder(
            positions, golden.PausesBefore, (position, step) => step is Appearance pause ? StandsForJudged(pause) : IsLastAgain(position));
        if (chip.Setup.PowerOn)
            OnShown(new DisplayEvent(chip.Now, tap.Shown, chip.Display, LongEnoughToCount, IsLast: false));
    }

    public IChipObserver Observer => tap;

    /// <summary>How often a look of the capture's has been held against one of the vector's, which is most of the work.</summary>
    public long Comparisons { get; private set; }

    // A log cannot tell how long anything lasted, so any step on one side may stand for a display on the other.
    private double ShortestCounted => chip.Sampling.HasTiming ? LongEnoughToCount : 0;

    private int Furthest => positions.Furthest;

    private int LastPosition => expected.Count;

    public VectorResult Finish()
    {
        tap.Flush();
        if (failure is null && Furthest < LastPosition)
            failure = MissingDisplay(expected[Furthest]);
        if (failure is not null && partlySeen == Furthest)
        {
            notes.Add($"{name} agrees with the display of line {expected[Furthest].FirstLine} as far as it goes, "
                + "and never writes all of it. If the firmware does, start the capture earlier.");
        }

        if (vector.ExpectsInternals)
            notes.Add("Only text, LEDs, display, brightness and findings are held against a capture.");

        Failure[] ofDisplays = (failure ?? flickering) is Failure first ? [first] : [];
        return new VectorResult(expected.Count, [.. ofDisplays, .. NewFindings()], [.. vector.Notes, .. notes]);
    }

    // A finding that has gone, or become rarer, is no fault.
    private IEnumerable<Failure> NewFindings()
    {
        foreach (Finding finding in Assessment.Of(chip, vector.Waived).Findings)
        {
            Rule rule = finding.Definition;
            if (vector.Allowed.Contains(rule) || (endsMidRefresh && rule.Id == RuleId.ModeChangeBlanks))
                continue;
            FindingExpectation? line = golden.Findings.GetValueOrDefault(rule);
            if (line is null && finding.IsCounted && finding.Severity != Severity.Note)
            {
                yield return new Failure(vector.LastLine, When(finding.First),
                    new Mismatch("new finding", $"none, or a line 'allow {finding.Rule}'", finding.ToString()));
            }
            else if (line is { Times: int times } && finding.Count > times)
            {
                yield return new Failure(line.Line, $"in {name}", new Mismatch(
                    $"finding {finding.Rule}",
                    $"at most {Annotation.Count(times, "time")}",
                    $"{Annotation.Count(finding.Count, "time")}: {finding.Message}"));
            }
        }
    }

    private string When(SimTime time) => chip.Sampling.HasTiming ? $"at {time} of {name}" : $"in {name}";

    private void OnShown(DisplayEvent shown)
    {
        mayFinishRefresh |= shown.Appearance == golden.UnfinishedEnd && Furthest == LastPosition;
        bool mustMatch = shown.SettlingTimes >= Settled || shown.IsLast;
        nearestBefore = positions.Nearest;
        if (failure is null && (mustMatch || shown.SettlingTimes >= ShortestCounted))
            MovePositions(shown, mustMatch);
        if (failure is null && flickering is null && chip.Sampling.HasTiming)
            WatchForFlicker(shown);
    }

    private void WatchForFlicker(DisplayEvent shown)
    {
        GoldenDisplay reached = expected[Math.Max(0, Furthest - 1)];
        flicker.Add(
            shown,
            isRight: shown.SettlingTimes >= Settled || Matches(reached, shown.Appearance),
            coming: expected[Math.Min(Furthest, LastPosition - 1)].Recorded);
        if (flicker.Found is not Flicker found)
            return;
        string actual = $"wrong for {found.Wrong} of the next {found.Of}, too briefly each time to settle, "
            + $"as in {GoldenDisplay.Describe(names, found.Longest)}";
        flickering = new Failure(reached.FirstLine, When(found.From),
            new Mismatch("flicker", GoldenDisplay.Describe(names, found.InPlaceOf), actual)
            {
                Panels = (names.Board.Read(found.InPlaceOf), names.Board.Read(found.Longest)),
            });
    }

    private void MovePositions(DisplayEvent shown, bool mustMatch)
    {
        judged = shown.Appearance;
        int furthestBefore = Furthest;
        if (mustMatch && IsPartOfNext(Furthest, judged))
            partlySeen = Furthest;

        // It may match several displays in a row, where they say the same or the first was only partly known.
        positions.MoveOn(mayMoveOn, mustMatch ? mayStay : null);
        pauseOrder.Follow(position => mustMatch && !IsPartOfNext(position, judged));
        foreach (int kind in matchedKinds)
            lastMatched[kind] = judged;
        matchedKinds.Clear();
        if (mayFinishRefresh && !positions.Contains(LastPosition))
        {
            positions.Append(LastPosition);
            mayFinishRefresh = false;
        }

        if (shown is { IsLast: true, SettlingTimes: < Settled } && !positions.Contains(LastPosition) && IsCutShort(furthestBefore, judged))
        {
            positions.Clear();
            positions.Append(LastPosition);
            endsMidRefresh = true;
        }
        else if (positions.IsEmpty)
        {
            failure = WrongDisplay(shown);
        }
    }

    private bool MayMoveOn(int position)
    {
        if (position == LastPosition || !Matches(expected[position], judged))
            return false;
        matchedKinds.Add(mayMoveOn.Kinds[position]);
        return true;
    }

    // It is no new display: it is the last one again, or the known part of the next, or a step on which the vector pauses too.
    private bool MayStay(int position) =>
        IsLastAgain(position) || IsPartOfNext(position, judged) || golden.PausesBefore[position]?.Have(judged, StandsForJudged) == true;

    private bool StandsForJudged(Appearance step)
    {
        Comparisons++;
        return GoldenDisplay.AreAlike(step, FillInUnwritten(judged, step));
    }

    // Where the vector's display was unknown it matches anything, but only once.
    private bool IsLastAgain(int position)
    {
        if (position == 0)
            return false;
        Appearance last = lastMatched[mayMoveOn.Kinds[position - 1]];
        return (judged.Lit ^ last.Lit).Except(judged.Unknown | last.Unknown).IsEmpty
            && MatchesAsFarAsWritten(expected[position - 1], judged);
    }

    // That is no fault, as the capture may have begun inside a refresh. Nor is it the display: that must be seen whole.
    private bool IsPartOfNext(int position, Appearance shown) =>
        position < LastPosition && !Matches(expected[position], shown) && MatchesAsFarAsWritten(expected[position], shown);

    // The capture stops inside a refresh, which either follows the vector's last display or is on the vector's way to it.
    private bool IsCutShort(int position, Appearance shown)
    {
        if (!tap.IsWriting && !tap.IsInTransaction)
            return false;
        if (position == LastPosition)
            return tap.IsInTransaction;
        if (position != LastPosition - 1 || expected.Count == 1
            || !golden.StepsToLast.Any(step => GoldenDisplay.AreAlike(step, HideUnrecorded(shown, step))))
            return false;
        notes.Add($"{name} ends in the middle of a refresh, "
            + $"on the way to the display of line {expected[^1].FirstLine}, which was not seen whole.");
        return true;
    }

    private bool Matches(GoldenDisplay display, in Appearance shown) =>
        EitherMatches(display, shown, HideUnrecorded(shown, display.Recorded));

    private bool MatchesAsFarAsWritten(GoldenDisplay display, Appearance shown) =>
        EitherMatches(display, shown, FillInUnwritten(shown, display.Recorded));

    private bool EitherMatches(GoldenDisplay display, in Appearance shown, in Appearance adjusted)
    {
        Comparisons++;
        return display.Accepts(adjusted) || (adjusted != shown && display.Accepts(shown));
    }

    // With the firmware already running, unknown means only "not seen". What the recording never saw cannot be wrong.
    private Appearance HideUnrecorded(in Appearance shown, in Appearance recorded)
    {
        if (chip.Setup.PowerOn || shown.On == false)
            return shown;
        Appearance hidden = shown with { Lit = shown.Lit & ~recorded.Unknown, Unknown = shown.Unknown | recorded.Unknown };
        return recorded.On is null ? hidden with { On = null, Brightness = recorded.Brightness } : hidden;
    }

    // Likewise, and what the capture has not written yet is taken to be as recorded.
    private Appearance FillInUnwritten(Appearance shown, Appearance recorded)
    {
        if (chip.Setup.PowerOn || shown.On == false)
            return shown;
        if (shown.On is null && recorded.On == false)
            return recorded;
        Appearance hidden = HideUnrecorded(shown, recorded);
        LedSet lit = hidden.Lit | (recorded.Lit & shown.Unknown);
        return shown.On is null ? recorded with { Lit = lit } : hidden with { Lit = lit, Unknown = recorded.Unknown };
    }

    private Failure WrongDisplay(DisplayEvent shown)
    {
        if (Furthest == LastPosition)
        {
            var extra = new Mismatch("extra display", "no further display", GoldenDisplay.Describe(names, shown.Appearance));
            return new Failure(expected[^1].LastLine, When(shown.Time), extra);
        }

        (int line, Mismatch mismatch) = expected[Furthest].Difference(shown.Appearance, names)!.Value;
        return new Failure(line, When(shown.Time), mismatch);
    }

    private Failure MissingDisplay(GoldenDisplay display)
    {
        (int line, Mismatch mismatch) = display.Difference(tap.Shown, names)
            ?? (display.FirstLine, new Mismatch("display", GoldenDisplay.Describe(names, display.Recorded), "not shown again"));
        return new Failure(line, $"at the end of {name}", mismatch with { Subject = "missing display: " + mismatch.Subject });
    }
}
