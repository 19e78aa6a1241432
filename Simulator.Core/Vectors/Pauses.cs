using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Vectors;

/// <summary>
/// The steps on which a vector's own traffic pauses between two displays. A counter that runs too fast to settle makes any number of
/// them, so the one that a capture wants is looked for where it is likeliest to be.
/// </summary>
internal sealed class Pauses : IEquatable<Pauses>
{
    private const int RoundsOfLoop = 5;

    private readonly Dictionary<Appearance, int> counts = [];
    private readonly List<Appearance?> inOrder = [];
    private int hash;
    private int lastFound;

    /// <summary>Null is a return to the display before them. Once they <see cref="Repeat"/>, only new ones are added.</summary>
    public IReadOnlyList<Appearance?> InOrder => inOrder;

    /// <summary>Whether a step keeps coming round, as in a main loop. How often then depends only on how long the capture lasts.</summary>
    public bool Repeat { get; private set; }

    public void Add(Appearance step)
    {
        int before = counts.GetValueOrDefault(step);
        if (before > 0 && (Repeat || inOrder[^1] == step))
            return;
        counts[step] = before + 1;
        Repeat |= before + 1 == RoundsOfLoop;
        inOrder.Add(step);
        hash = HashCode.Combine(hash, step);
    }

    public void AddReturn()
    {
        if (!Repeat && inOrder[^1] is not null)
            inOrder.Add(null);
    }

    /// <summary>Whether any is what is shown, or may stand for it.</summary>
    public bool Have(Appearance shown, Func<Appearance, bool> standsForShown)
    {
        if (counts.ContainsKey(shown))
            return true;
        for (int ahead = 0; ahead < inOrder.Count; ahead++)
        {
            int index = (lastFound + ahead) % inOrder.Count;
            if (inOrder[index] is not Appearance step || !standsForShown(step))
                continue;
            lastFound = index;
            return true;
        }

        return false;
    }

    public bool Equals(Pauses? other) => other is not null && Repeat == other.Repeat && inOrder.SequenceEqual(other.inOrder);

    public override bool Equals(object? obj) => Equals(obj as Pauses);

    public override int GetHashCode() => hash;
}
