using System.Numerics;

namespace Htm16xx.Sim.Boards.Learning;

/// <summary>Seven lines that might be the segments, in an order not yet known.</summary>
/// <param name="Sheet">Says which pins are the lines.</param>
/// <param name="Mask">A bit for each of them.</param>
/// <param name="Ceiling">No order of them scores more.</param>
internal readonly record struct LineChoice(Sheet Sheet, int Mask, double Ceiling)
{
    // With more segments than this never lit, too few numerals were shown to learn from.
    private const int MostDarkSegments = 2;

    // By the number of lit segments: the most that 0, 1, 2... different shapes with so many can add.
    private static readonly double[][] BestOdds = [.. Enumerable.Range(0, Shapes.Segments + 1).Select(RunningOdds)];

    /// <summary>Every choice. Lines that never lit are all alike, so the first few stand for them all.</summary>
    public static List<LineChoice> All(Sheet sheet)
    {
        List<LineChoice> choices = [];
        if (sheet.Commons.Length == 0)
            return choices;
        int[] dark = [.. sheet.Lines.Where(line => (sheet.LitLines >> line & 1) == 0).Take(MostDarkSegments)];
        int[] seenAt = new int[sheet.LitLines + 1];
        int visit = 0;
        for (int lit = sheet.LitLines; lit != 0; lit = (lit - 1) & sheet.LitLines)
        {
            int missing = Shapes.Segments - BitOperations.PopCount((uint)lit);
            if (missing < 0 || missing > dark.Length)
                continue;
            double ceiling = 0;
            foreach (int common in sheet.Commons)
                ceiling += Math.Max(0, CeilingOf(sheet, common, lit, seenAt, ++visit));
            int mask = lit;
            for (int i = 0; i < missing; i++)
                mask |= 1 << dark[i];
            choices.Add(new LineChoice(sheet, mask, ceiling));
        }

        return choices;
    }

    // How many segments a pattern lights does not depend on their order.
    private static double CeilingOf(Sheet sheet, int common, int mask, int[] seenAt, int visit)
    {
        int litLines = sheet.LitLinesOf(common) & mask;
        if (litLines == 0)
            return 0;
        Span<int> withSegments = stackalloc int[Shapes.Segments + 1];
        foreach (ushort pattern in sheet.PatternsOf(common))
        {
            if (seenAt[pattern & mask] == visit)
                continue;
            seenAt[pattern & mask] = visit;
            withSegments[BitOperations.PopCount((uint)(pattern & mask))]++;
        }

        double ceiling = DigitOdds.OfLines(litLines);
        for (int segments = 0; segments <= Shapes.Segments; segments++)
            ceiling += BestOdds[segments][withSegments[segments]];
        return ceiling;
    }

    private static double[] RunningOdds(int segments)
    {
        List<double> sums = [0];
        IEnumerable<int> shapes = Enumerable.Range(0, Shapes.Count).Where(shape => BitOperations.PopCount((uint)shape) == segments);
        foreach (double odds in shapes.Select(DigitOdds.OfShape).OrderDescending())
            sums.Add(sums[^1] + odds);
        return [.. sums];
    }
}
