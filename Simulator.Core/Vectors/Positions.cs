using System.Numerics;

namespace Htm16xx.Sim.Vectors;

/// <summary>
/// The positions that a capture may be at in a golden vector, a bit each. A display that blinks too fast to settle leaves open every
/// position that it has passed, so they are moved 64 at a time.
/// </summary>
internal sealed class Positions
{
    public const int PerWord = 64;

    private readonly ulong[] words;
    private readonly ulong[] justReached;

    /// <summary>Starts at position 0.</summary>
    public Positions(int last)
    {
        // The spare word at the end stays empty, and stops every search.
        words = new ulong[(last / PerWord) + 2];
        words[0] = 1;
        justReached = new ulong[words.Length];
    }

    public bool IsEmpty { get; private set; }

    /// <summary>Once none is left, this and <see cref="Furthest"/> stay as they were.</summary>
    public int Nearest { get; private set; }

    public int Furthest { get; private set; }

    public bool Contains(int position) => Has(words, position);

    /// <summary>Whether the latest move came to it from the one before. Not kept deep inside an unbroken run.</summary>
    public bool WasJustReached(int position) => Has(justReached, position);

    public void Remove(int position)
    {
        words[position / PerWord] &= ~(1UL << (position % PerWord));
        FindEnds(Nearest / PerWord, (Furthest / PerWord) + 1);
    }

    /// <summary>Adds one that is past all the others.</summary>
    public void Append(int position)
    {
        words[position / PerWord] |= 1UL << (position % PerWord);
        Nearest = IsEmpty ? position : Nearest;
        Furthest = position;
        IsEmpty = false;
    }

    public void Clear()
    {
        Array.Clear(words);
        IsEmpty = true;
    }

    /// <summary>Moves on from each position that may, for as far as it may.</summary>
    /// <param name="mayMoveOn">Never true of the last position.</param>
    /// <param name="mayStay">Null if all may. Those deep inside an unbroken run could then add none, and are not asked.</param>
    public void MoveOn(PositionQuestion mayMoveOn, PositionQuestion? mayStay)
    {
        mayMoveOn.ForgetAnswers();
        mayStay?.ForgetAnswers();
        ulong carried = 0;
        int word = Nearest / PerWord;
        for (; word <= Furthest / PerWord || carried != 0; word++)
        {
            if (mayStay is null && words[word] == ulong.MaxValue)
                word += words.AsSpan(word).IndexOfAnyExcept(ulong.MaxValue) - 1;
            ulong held = words[word];
            ulong reached = carried;
            carried = 0;
            for (ulong asked = 0, unasked = held | reached; unasked != 0; unasked = reached & ~asked)
            {
                ulong moving = mayMoveOn.Among(word, unasked);
                asked |= unasked;
                reached |= moving << 1;
                carried |= moving >> (PerWord - 1);
            }

            justReached[word] = reached;
            words[word] = reached | (mayStay?.Among(word, held & ~reached) ?? held);
        }

        FindEnds(Nearest / PerWord, word);
    }

    private static bool Has(ulong[] bits, int position) => (bits[position / PerWord] >> (position % PerWord) & 1) != 0;

    private void FindEnds(int fromWord, int untilWord)
    {
        ReadOnlySpan<ulong> used = words.AsSpan(fromWord..untilWord);
        int first = used.IndexOfAnyExcept(0UL);
        IsEmpty = first < 0;
        if (IsEmpty)
            return;
        int last = used.LastIndexOfAnyExcept(0UL);
        Nearest = ((fromWord + first) * PerWord) + BitOperations.TrailingZeroCount(used[first]);
        Furthest = ((fromWord + last) * PerWord) + BitOperations.Log2(used[last]);
    }
}
