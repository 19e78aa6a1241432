using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Vectors;

/// <summary>
/// The steps on which a vector's own traffic pauses between two displays. A counter that runs too fast to settle makes any number of
/// them, so the one that a capture wants is looked for where it is likeliest to be.
/// </summary>
internal sealed class Pauses : IEquatable<Pauses>
{
    private readonly HashSet<Appearance> distinct = [];
    private readonly List<Appearance> inOrder = [];
    private int hash;
    private int lastFound;

    public void Add(Appearance step)
    {
        if (!distinct.Add(step))
            return;
        inOrder.Add(step);
        hash ^= step.GetHashCode();
    }

    /// <summary>Whether any is what is shown, or may stand for it.</summary>
    public bool Have(Appearance shown, Func<Appearance, bool> standsForShown)
    {
        if (distinct.Contains(shown))
            return true;
        for (int ahead = 0; ahead < inOrder.Count; ahead++)
        {
            int index = (lastFound + ahead) % inOrder.Count;
            if (!standsForShown(inOrder[index]))
                continue;
            lastFound = index;
            return true;
        }

        return false;
    }

    public bool Equals(Pauses? other) => other is not null && distinct.SetEquals(other.distinct);

    public override bool Equals(object? obj) => Equals(obj as Pauses);

    public override int GetHashCode() => hash;
}
