namespace Htm16xx.Sim.Files;

/// <summary>Suggestions for a name that was nearly right.</summary>
internal static class Spelling
{
    /// <summary><c> Did you mean X?</c>, with its leading space, or nothing when no candidate is close.</summary>
    public static string Suggest(string typed, IEnumerable<string> candidates)
    {
        if (typed.Length > 64)
            return "";
        int allowed = Math.Max(typed.Length <= 3 ? 1 : 2, typed.Length / 3);
        var scored = candidates.Select(name => (Name: name, Distance: Distance(typed, name))).Where(c => c.Distance <= allowed).ToList();
        if (scored.Count == 0)
            return "";
        int best = scored.Min(c => c.Distance);
        return $" Did you mean {string.Join(" or ", scored.Where(c => c.Distance == best).Take(3).Select(c => c.Name))}?";
    }

    // Edits that ignore case, with a swap of neighbours counted as one.
    private static int Distance(string a, string b)
    {
        (a, b) = (a.ToUpperInvariant(), b.ToUpperInvariant());
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
