namespace Htm16xx.Sim.Boards.Learning;

/// <summary>
/// How surprising the steps of a number are, as minus the natural logarithm of their probability. Each model allows for an odd jump to
/// any value, and learns the direction as it goes.
/// </summary>
internal static class StepModel
{
    private const double JumpShare = 0.05;

    // How readily a steady number takes a step that it has not taken before, and an unsteady one turns round.
    private const double Novelty = 0.7;
    private const double Turning = 0.3;

    private const double CostOfTypicalSize = 1.5;
    private const int OutlierRatio = 10;

    /// <summary>The least surprise under any model.</summary>
    public static double Surprise(ReadOnlySpan<long> steps, int digits)
    {
        double unsteady = Math.Min(Walk(steps, digits, typical: null, isSteady: false),
            Walk(steps, digits, TypicalSize(steps), isSteady: false) + CostOfTypicalSize);
        return Math.Min(unsteady, SurpriseIfSteady(steps, digits));
    }

    /// <summary>For a counter or a clock, which takes the same step again and again.</summary>
    public static double SurpriseIfSteady(ReadOnlySpan<long> steps, int digits) => Walk(steps, digits, typical: null, isSteady: true);

    // With a typical size, sizes fall off exponentially. Only the distance travelled then counts, so two orders of the noisy last digits
    // tie, as they should. Without one, each order of magnitude is as likely as the next.
    private static double Walk(ReadOnlySpan<long> steps, int digits, double? typical, bool isSteady)
    {
        double jump = JumpShare * Math.Pow(10, -digits);
        double magnitudes = (digits * Math.Log(10)) + 0.6;
        double falloff = typical is double mean ? Math.Log(1 - (1 / mean)) : 0;
        double surprise = 0;
        int rises = 0;
        int counted = 0;
        for (int i = 0; i < steps.Length; i++)
        {
            double size = Math.Max(1, Math.Abs(steps[i]));
            double ofSize = typical is null ? 1 / (size * magnitudes) : Math.Exp((size - 1) * falloff) / typical.Value;
            double ofDirection = ((steps[i] > 0 ? rises : counted - rises) + Turning) / (counted + (2 * Turning));
            double chance = ((1 - JumpShare) * ofDirection * ofSize) + jump;
            int repeats = isSteady ? steps[..i].Count(steps[i]) : 0;
            surprise -= Math.Log(isSteady ? (repeats + (Novelty * chance)) / (i + Novelty) : chance);
            if (repeats > 0)
                continue;
            counted++;
            rises += steps[i] > 0 ? 1 : 0;
        }

        return surprise;
    }

    private static double TypicalSize(ReadOnlySpan<long> steps)
    {
        const double Least = 1.2;
        Span<long> sizes = stackalloc long[steps.Length];
        for (int i = 0; i < steps.Length; i++)
            sizes[i] = Math.Max(1, Math.Abs(steps[i]));
        sizes.Sort();
        double sum = 0;
        int count = 0;
        while (count < sizes.Length && sizes[count] <= OutlierRatio * sizes[sizes.Length / 2])
            sum += sizes[count++];
        return Math.Max(Least, sum / count);
    }
}
