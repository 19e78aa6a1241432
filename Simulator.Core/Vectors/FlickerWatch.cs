using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Vectors;

/// <summary>Wrong steps that added up to something visible.</summary>
/// <param name="From">When the first began.</param>
/// <param name="Wrong">For how long they were on show in all.</param>
/// <param name="Of">The time over which they were.</param>
/// <param name="Longest">The one that lasted longest.</param>
/// <param name="InPlaceOf">The right display next to it.</param>
internal sealed record Flicker(SimTime From, SimTime Wrong, SimTime Of, Appearance Longest, Appearance InPlaceOf);

/// <summary>
/// Adds up the time for which a capture shows wrong things that are each too short to settle. Every step between two right displays is
/// held against those two, so a refresh may change its LEDs in any order. A step is wrong if it lights an LED that neither lights, or
/// if it dims the display: it darkens an LED that both light, or has another brightness. Clearing whole bytes, switching off and setting
/// the brightness are ordinary steps of a refresh, and count only if the host pauses on them.
/// </summary>
/// <param name="first">What is on show at the start.</param>
/// <param name="shortestPause">In settling times.</param>
/// <param name="unsteady">Says what may flicker since the last right display.</param>
internal sealed class FlickerWatch(Appearance first, double shortestPause, Func<Unsteadiness> unsteady)
{
    // The eye notices a stray LED far sooner than a dim one: the chip's lowest brightness is a sixteenth.
    private const double VisibleStrayShare = 0.1;
    private const double VisibleDimShare = 0.25;

    private const int MostStepsHeld = 1000;

    // Clearing the largest RAM and writing it.
    private const int MostStepsInRefresh = 32;

    private readonly List<(DisplayEvent Shown, SimTime Length)> steps = [];
    private readonly Tally stray = new(VisibleStrayShare);
    private readonly Tally dim = new(VisibleDimShare);
    private Appearance before = first;
    private DisplayEvent? latest;
    private bool isLatestRight;

    public Flicker? Found => stray.Found ?? dim.Found;

    /// <summary>Takes the next thing that the capture shows.</summary>
    /// <param name="shown">It ends the one before.</param>
    /// <param name="isRight">It is a display of the vector's, or is judged as a settled one.</param>
    /// <param name="coming">The display that should come next.</param>
    public void Add(DisplayEvent shown, bool isRight, in Appearance coming)
    {
        if (latest is not null && isLatestRight)
        {
            stray.AddRight(shown.Time - latest.Time);
            dim.AddRight(shown.Time - latest.Time);
        }
        else if (latest is not null)
        {
            steps.Add((latest, shown.Time - latest.Time));
        }

        latest = shown;
        isLatestRight = isRight;
        if (steps.Count > 0 && (isRight || steps.Count >= MostStepsHeld || (shown.IsLast && steps.Count > MostStepsInRefresh)))
            JudgeSteps(isRight ? shown.Appearance : coming, unsteady());
        if (isRight)
            before = shown.Appearance;
    }

    private static bool AreInClearedBytes(LedSet dark, LedSet lit)
    {
        for (int grid = 1; grid <= LedSet.MaxGrids && !dark.IsEmpty; grid++)
        {
            foreach (int ramByte in (ReadOnlySpan<int>)[0x00FF, 0xFF00])
            {
                if ((dark.Row(grid) & ramByte) != 0 && (lit.Row(grid) & ramByte) != 0)
                    return false;
            }
        }

        return true;
    }

    private void JudgeSteps(Appearance after, Unsteadiness allowed)
    {
        LedSet free = allowed.Leds | before.Unknown | after.Unknown;
        bool hasDimmed = false;
        foreach ((DisplayEvent step, SimTime length) in steps)
        {
            Appearance shown = step.Appearance;
            if (shown.Lit.Except(before.Lit | after.Lit | free).IsEmpty)
                stray.AddRight(length);
            else
                stray.AddWrong(step, length, after, isAnotherTime: true);

            LedSet dark = (before.Lit & after.Lit).Except(shown.Lit | shown.Unknown | free);
            bool hasOtherBrightness = !allowed.Brightness && before.On == true && after.On == true
                && shown.Brightness != before.Brightness && shown.Brightness != after.Brightness;
            bool dims = step.SettlingTimes >= shortestPause ? !dark.IsEmpty || hasOtherBrightness : !AreInClearedBytes(dark, shown.Lit);

            // One slow refresh dims the display in many steps, and is no flicker.
            if (dims)
                dim.AddWrong(step, length, after, isAnotherTime: !hasDimmed);
            else
                dim.AddRight(length);
            hasDimmed |= dims;
        }

        steps.Clear();
    }

    /// <summary>Follows one stretch of time for as long as more than a share of it is wrong, and then starts afresh.</summary>
    private sealed class Tally(double visibleShare)
    {
        private const int FewestTimes = 3;
        private static readonly SimTime LeastVisible = SimTime.FromMilliseconds(10);

        private Flicker? stretch;
        private SimTime longest;
        private int times;

        public Flicker? Found { get; private set; }

        public void AddRight(SimTime length)
        {
            if (stretch is null)
                return;
            stretch = stretch with { Of = stretch.Of + length };
            if (stretch.Wrong.Picoseconds >= stretch.Of.Picoseconds * visibleShare)
                return;
            stretch = null;
            longest = SimTime.Zero;
            times = 0;
        }

        public void AddWrong(DisplayEvent step, SimTime length, Appearance inPlaceOf, bool isAnotherTime)
        {
            stretch ??= new Flicker(step.Time, SimTime.Zero, SimTime.Zero, step.Appearance, inPlaceOf);
            stretch = stretch with { Wrong = stretch.Wrong + length, Of = stretch.Of + length };
            if (length > longest)
                stretch = stretch with { Longest = step.Appearance, InPlaceOf = inPlaceOf };
            longest = SimTime.Max(longest, length);
            times += isAnotherTime ? 1 : 0;
            if (times >= FewestTimes && stretch.Wrong >= LeastVisible)
                Found ??= stretch;
        }
    }
}
