namespace Htm16xx.Sim.Vectors;

/// <summary>What is unsteady in any run of a vector's stretches, found in a few steps however long the run is.</summary>
internal sealed class UnsteadyStretches
{
    // A binary tree: entry n joins entries 2n and 2n + 1, and the stretches themselves are the second half.
    private readonly Unsteadiness[] tree;

    public UnsteadyStretches(List<Unsteadiness> stretches)
    {
        tree = new Unsteadiness[2 * stretches.Count];
        stretches.CopyTo(tree, stretches.Count);
        for (int node = stretches.Count - 1; node > 0; node--)
            tree[node] = tree[2 * node] | tree[(2 * node) + 1];
    }

    /// <summary>Both ends are included.</summary>
    public Unsteadiness In(int first, int last)
    {
        Unsteadiness all = default;
        int leaves = tree.Length / 2;
        for (int from = leaves + first, until = leaves + last + 1; from < until; from /= 2, until /= 2)
        {
            if (from % 2 == 1)
                all |= tree[from++];
            if (until % 2 == 1)
                all |= tree[--until];
        }

        return all;
    }
}
