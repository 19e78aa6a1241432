using System.Runtime.InteropServices;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Chip;

/// <summary>
/// Finds where touch words begin when counting cannot tell: in a capture that may start inside one, and in captured data after a long
/// pause inside one, which the host may have abandoned or only put off. Clocks are held back until they show the place, and are then
/// passed on from there. At all other times they pass straight through.
/// </summary>
internal sealed class TouchFraming(ChipModel chip) : ChipBlock(chip)
{
    private const int WordBits = TouchSheet.WordBits;
    private const int MostHeld = 3 * WordBits;

    // So many clocks hold a whole word, wherever it starts.
    private const int SureToHoldWord = (2 * WordBits) - 1;

    private List<TouchClock> held = [];

    public bool IsSearching { get; private set; }

    private TouchReads Reads => Chip.TouchPort.Words;

    private bool IsDataCaptured => Chip.TouchPort.IsDataCaptured;

    public void StartSearching() => IsSearching = true;

    public void Add(TouchClock clock)
    {
        IsSearching &= held.Count > 0 || !clock.FollowsQuiet;
        if (!IsSearching)
        {
            Reads.Add(clock);
            return;
        }

        held.Add(clock);
        int start = held.Count - WordBits;
        if (start >= 0 && held[start].FollowsStop && IsValidAt(start) && !TouchClock.HasQuietInside(WordAt(start)))
            PassOnFrom(start % WordBits);
        else if (held.Count >= MostHeld)
            PassOnFrom(BestStart(endsInQuiet: false));
    }

    public void OnQuiet()
    {
        if (IsSearching)
        {
            int start = BestStart(endsInQuiet: true);
            if (IsDataCaptured && !WordStarts(start).Any(at => IsValidAt(at) || !TouchClock.HasQuietInside(WordAt(at))))
            {
                // No word yet. One may still be completed, but only by the latest clocks.
                held.RemoveRange(0, Math.Max(0, held.Count - (WordBits - 1)));
                return;
            }

            PassOnFrom(start);
        }

        if (IsDataCaptured)
            held.AddRange(Reads.Unfinished);
        IsSearching = held.Count > 0;
        Reads.StartOver();
    }

    /// <summary>The ends of two cut words must not be taken for an invalid one.</summary>
    public void OnCaptureEnd()
    {
        if (!IsSearching)
            return;
        int start = BestStart(endsInQuiet: false);
        bool holdsWord = !IsDataCaptured || held.Count >= SureToHoldWord || WordStarts(start).Any(IsValidAt);
        PassOnFrom(holdsWord ? start : held.Count);
    }

    protected override void Unshare() => held = [.. held];

    private ReadOnlySpan<TouchClock> WordAt(int start) => CollectionsMarshal.AsSpan(held).Slice(start, WordBits);

    private bool IsValidAt(int start) => IsDataCaptured && TouchPort.IsValid(TouchClock.WordOf(WordAt(start)));

    private IEnumerable<int> WordStarts(int first)
    {
        for (int start = first; start + WordBits <= held.Count; start += WordBits)
            yield return start;
    }

    /// <summary>The start that gives the most valid words; failing that, the most quiets and then stops between words.</summary>
    private int BestStart(bool endsInQuiet) => Enumerable.Range(0, WordBits).MaxBy(start =>
    {
        TouchClock[] firstClocks = [.. held.Where((_, index) => index % WordBits == start)];
        int quiets = firstClocks.Count(clock => clock.FollowsQuiet) + (endsInQuiet && held.Count % WordBits == start ? 1 : 0);
        return (WordStarts(start).Count(IsValidAt), quiets, firstClocks.Count(clock => clock.FollowsStop));
    });

    // Without the data, only a host that stops every 16 clocks and nowhere else shows where its words start.
    private bool StopsOnlyAt(int start)
    {
        int[] stops = [.. Enumerable.Range(0, held.Count).Where(index => held[index].FollowsStop)];
        return stops.Length > 1 && stops.All(index => index % WordBits == start);
    }

    private void PassOnFrom(int start)
    {
        if (!IsDataCaptured && !StopsOnlyAt(start))
            Reads.Doubt();
        foreach (TouchClock clock in held.Skip(start))
            Reads.Add(clock);
        held.Clear();
        IsSearching = false;
    }
}
