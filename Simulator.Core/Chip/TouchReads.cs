using System.Runtime.InteropServices;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Chip;

/// <summary>
/// Gathers touch clocks into words and judges them. The host may pause anywhere, so a pause alone never shows that it gave up a read.
/// That takes three things: it stopped inside a word, later clocked on across a word's end without stopping, and left off inside a word.
/// </summary>
internal sealed class TouchReads(ChipModel chip) : ChipBlock(chip)
{
    private List<TouchClock> word = [];
    private bool followsInvalidWord;

    // The clocks since the last quiet may have been miscounted.
    private bool isInDoubt;

    // The clock after the first stop inside a word, since the host last stopped between words.
    private TouchClock? resumed;
    private bool ranPastWordEnd;

    // The host's latest stops that were all after this many clocks of a word, and how many they were.
    private int stoppedAfter;
    private int likeStops;

    /// <summary>Whole words clocked out.</summary>
    public long Count { get; private set; }

    /// <summary>The clocks of the word under way.</summary>
    public IReadOnlyList<TouchClock> Unfinished => word;

    public void Add(TouchClock clock)
    {
        if (clock.FollowsQuiet)
            ForgetHostsPast();
        else if (followsInvalidWord)
            LogRetry(Chip.Log, clock, "an invalid word");
        else
            FollowStops(clock);

        followsInvalidWord = false;
        isInDoubt |= clock.IsUndersampled;
        word.Add(clock);
        if (word.Count < TouchSheet.WordBits)
            return;
        EndWord(CollectionsMarshal.AsSpan(word));
        word.Clear();
    }

    /// <summary>Says that the start of the word was guessed, so that nothing may rest on it.</summary>
    public void Doubt() => isInDoubt = true;

    /// <summary>The clock has been quiet for long enough.</summary>
    public void StartOver()
    {
        AddClosingFindings(Chip.Log);
        word.Clear();
        ForgetHostsPast();
    }

    /// <summary>
    /// The host may have gone on after the capture. It counts as having left off only if it is at rest where it keeps stopping, and that
    /// is not between the datasheet's groups of eight.
    /// </summary>
    public void OnCaptureEnd(bool isAtRest)
    {
        isInDoubt |= !(isAtRest && word.Count == stoppedAfter && likeStops > 1 && stoppedAfter != TouchSheet.WordBits / 2);
        StartOver();
    }

    public void AddClosingFindings(FindingLog log)
    {
        if (word.Count > 0 && ranPastWordEnd && !isInDoubt)
            LogRetry(log, resumed!.Value, "one that stopped short");
    }

    protected override void Unshare() => word = [.. word];

    private static void LogRetry(FindingLog log, TouchClock first, string cause) => log.Add(
        RuleId.TouchRetry,
        new Place(first.Fell),
        first.HighBefore,
        $"a touch read began {new SimTime(first.HighBefore)} after {cause}; the limit is {TouchSheet.RestartQuiet}");

    private static string Names(int pads) => string.Join(' ', TouchPort.KeysIn(~pads));

    private void FollowStops(TouchClock clock)
    {
        if (word.Count > 0)
        {
            if (!clock.FollowsStop)
                return;
            resumed ??= clock;
            likeStops = word.Count == stoppedAfter ? likeStops + 1 : 1;
            stoppedAfter = word.Count;
        }
        else if (clock.FollowsStop)
        {
            ForgetStops();
        }
        else
        {
            ranPastWordEnd = resumed is not null;
        }
    }

    private void ForgetStops()
    {
        resumed = null;
        ranPastWordEnd = false;
        likeStops = 0;
    }

    private void ForgetHostsPast()
    {
        ForgetStops();
        followsInvalidWord = false;
        isInDoubt = false;
    }

    private void EndWord(ReadOnlySpan<TouchClock> clocks)
    {
        bool isCaptured = Chip.TouchPort.IsDataCaptured;
        int value = isCaptured ? TouchClock.WordOf(clocks) : clocks[^1].ModelledWord;
        bool isValid = TouchPort.IsValid(value);

        // The chip started over in the quiet, so these are pieces of two words.
        if (!isValid && TouchClock.HasQuietInside(clocks))
            return;

        Count++;
        Chip.Observer?.OnTouchWord(clocks[^1].Rose, (ushort)value);
        if (!isValid && !isInDoubt)
        {
            Chip.Log.Add(RuleId.TouchInvalidWord, new Place(clocks[0].Fell), value);
            ForgetStops();
            followsInvalidWord = true;
        }
        else if (isValid && isCaptured && Chip.Contacts.HasPads)
        {
            CompareWithPresses(value, clocks);
        }
    }

    // The sheet does not say at which clock the chip looks at its pads, so any will do.
    private void CompareWithPresses(int value, ReadOnlySpan<TouchClock> clocks)
    {
        int shown = TouchPort.PadsIn(value);
        int missing = ~shown;
        int extra = shown;
        foreach (TouchClock clock in clocks)
        {
            missing &= clock.Pads.Must;
            extra &= ~clock.Pads.May;
        }

        if ((missing | extra) == 0)
            return;
        string fault = missing != 0
            ? $"does not show {Names(missing)}, held for longer than the chip takes to respond"
            : $"shows {Names(extra)}, which the presses cannot give at that time";
        Chip.Log.Add(RuleId.KeyMismatch, new Place(clocks[0].Fell), text: $"the touch word {value:X4} {fault}");
    }
}
