using System.Numerics;

namespace Htm16xx.Sim.Vectors;

/// <summary>A question about positions in a golden vector, which is asked only once for all the positions of one kind.</summary>
internal sealed class PositionQuestion
{
    private readonly Func<int, bool> ask;

    // For each position, those of its kind in its word.
    private readonly ulong[] twins;

    // For each kind.
    private readonly (long Round, bool IsYes)[] answers;
    private long round = 1;

    private PositionQuestion(int[] kinds, Func<int, bool> ask)
    {
        this.ask = ask;
        Kinds = kinds;
        answers = new (long, bool)[kinds.Max() + 1];
        twins = new ulong[kinds.Length];
        var ofKind = new ulong[answers.Length];
        for (int start = 0; start < kinds.Length; start += Positions.PerWord)
        {
            ReadOnlySpan<int> word = kinds.AsSpan(start, Math.Min(Positions.PerWord, kinds.Length - start));
            for (int bit = 0; bit < word.Length; bit++)
                ofKind[word[bit]] |= 1UL << bit;
            for (int bit = 0; bit < word.Length; bit++)
                twins[start + bit] = ofKind[word[bit]];
            foreach (int kind in word)
                ofKind[kind] = 0;
        }
    }

    /// <summary>A number for each position, which is the same for those of one kind.</summary>
    public int[] Kinds { get; }

    /// <param name="facts">For each position, all of the vector that the answer depends on. Equal ones are of one kind.</param>
    /// <param name="ask">Answers for one position.</param>
    public static PositionQuestion Of<T>(IEnumerable<T> facts, Func<int, bool> ask)
        where T : notnull
    {
        Dictionary<T, int> kinds = [];
        return new PositionQuestion([.. facts.Select(fact => kinds.TryAdd(fact, kinds.Count) ? kinds.Count - 1 : kinds[fact])], ask);
    }

    public void ForgetAnswers() => round++;

    /// <summary>Those of one word's positions for which the answer is yes.</summary>
    public ulong Among(int word, ulong positions)
    {
        ulong yes = 0;
        for (ulong rest = positions; rest != 0;)
        {
            int position = (word * Positions.PerWord) + BitOperations.TrailingZeroCount(rest);
            ref (long Round, bool IsYes) answer = ref answers[Kinds[position]];
            if (answer.Round != round)
                answer = (round, ask(position));
            yes |= answer.IsYes ? twins[position] : 0;
            rest &= ~twins[position];
        }

        return yes & positions;
    }
}
