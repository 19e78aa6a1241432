namespace Htm16xx.Sim.Boards.Learning;

/// <summary>Scores a choice of digits and their order under one segment map. It takes no account of how panels are usually wired.</summary>
internal sealed class OrderJudge
{
    // A common this much likelier to be separate LEDs is not tried as a digit, unless a caption needs it.
    private const double Hopeless = -12;

    // What the rarer things cost, as minus the logarithm of their assumed odds.
    private const double TwoNumbers = 3;
    private const double LeftAligned = 3;
    private const double GapInNumber = 5;
    private const double FixedBetweenMoving = 4;
    private const double FixedLastNumeral = 3;
    private const double FixedLastZero = 1;
    private const double TwoFonts = 3;
    private const double LettersAmongNumbers = 4;

    // Digits that change just as others go from 59 to 00 are seldom anything but their hours, and a clock that shows one digit of its
    // hours nearly always has the other.
    private const double PassesTheHour = 3;
    private const double CompletesClock = 6.5;

    private readonly double[] odds = new double[Sheet.MaxPins];
    private readonly ShapeSet[] repertoires = new ShapeSet[Sheet.MaxPins];
    private readonly int[] litSets;

    public OrderJudge(Columns columns)
    {
        Columns = columns;
        int[] lit = [.. columns.Sheet.Commons.Where(common => columns.Repertoire(common).Any(shape => shape != 0))];
        foreach (int common in lit)
        {
            odds[common] = columns.OddsOfDigit(common);
            repertoires[common] = ShapeSet.Of(columns.Repertoire(common));
        }

        Plausible = [.. lit.Where(common => odds[common] > Hopeless && columns.Repertoire(common).Any(Shapes.IsNumeral))];

        // Words take up the whole panel. A common that shows no numeral while other digits do is less likely to be one.
        double usualShare = Plausible.Where(common => odds[common] > 0).Select(columns.NumericShare).DefaultIfEmpty().Max();
        foreach (int common in Plausible)
        {
            if (usualShare - columns.NumericShare(common) is > 0 and double shortfall)
                odds[common] -= LettersAmongNumbers * Math.Clamp(3 * shortfall, 0.5, 1);
        }

        Motion = new Motion(columns, Plausible);
        litSets = [.. Enumerable.Range(0, columns.Evidence.Displays.Count).Where(display => !Motion.IsBlinkedOut(display))
            .Select(display => lit.Sum(common => columns.ShapeAt(common, display) == 0 ? 0 : 1 << common)).Distinct()];
    }

    public Columns Columns { get; }

    public Motion Motion { get; }

    /// <summary>The commons that showed a numeral, and not too much else.</summary>
    public int[] Plausible { get; }

    public double OddsOfDigit(int common) => odds[common];

    /// <param name="order">The digits' commons from left to right.</param>
    public double Score(int[] order)
    {
        double score = 0;
        UInt128 shown = 0;
        foreach (int common in order)
        {
            score += odds[common];
            shown |= repertoires[common].Bits;
        }

        double costs = CostOfAlignment(order) + CostOfGaps(order) + CostOfFixedDigits(order);
        return score + OddsOfMotion(order) - costs - (Shapes.MixesFonts(new ShapeSet(shown)) ? TwoFonts : 0);
    }

    public bool IsClock(int[] order) => Motion.Judge(MovingOf(order)).IsClock;

    /// <summary>Whether the digits move as two numbers side by side rather than as one.</summary>
    public bool IsTwoNumbers(int[] order) => OddsOfTwoNumbers(MovingOf(order)) > Motion.Judge(MovingOf(order)).Odds;

    /// <summary>What the score lost because some number stops short of the last digit.</summary>
    public double CostOfAlignment(int[] order) =>
        order.Length > 0 && litSets.Any(set => LitDigits(order, set) is not 0 and int lit && (lit & 1) == 0) ? LeftAligned : 0;

    // A bit for each, with the last digit lowest.
    private static int LitDigits(int[] order, int litSet)
    {
        int lit = 0;
        foreach (int common in order)
            lit = (lit << 1) | (litSet >> common & 1);
        return lit;
    }

    private int[] MovingOf(int[] order) => Array.FindAll(order, Motion.Moves);

    private double OddsOfMotion(int[] order)
    {
        int[] moving = MovingOf(order);
        (double asOne, bool isClock) = Motion.Judge(moving);
        if (isClock && moving.Length > 2)
            asOne += PassesTheHour + (HasTensOfHours(order, moving) ? CompletesClock : 0);
        return Math.Max(asOne, OddsOfTwoNumbers(moving));
    }

    // Two numbers side by side, such as a temperature and a humidity, move alike whichever is on the left. Trying that too keeps a mere
    // difference in pace from passing for a carry.
    private double OddsOfTwoNumbers(int[] moving)
    {
        double best = 0;
        for (int split = 1; split < moving.Length; split++)
            best = Math.Max(best, Motion.JudgeApart(moving, split));
        return best - TwoNumbers;
    }

    // Tens that show one numeral only, throughout or from 10:00 on, have little else to speak for them.
    private bool HasTensOfHours(int[] order, int[] moving)
    {
        const int LastHour = 24;
        int units = Array.IndexOf(order, moving[moving.Length % 2 == 0 ? 1 : 0]);
        int last = Columns.Evidence.Displays.Count - 1;
        return units > 0 && Columns.Repertoire(order[units - 1]).Count(Shapes.IsNumeral) == 1
            && (Columns.ValueAt(order[units - 1], last) % Shapes.Blank * 10) + Columns.ValueAt(order[units], last) <= LastHour;
    }

    private double CostOfGaps(int[] order)
    {
        const int MostCounted = 2;
        IEnumerable<int> gapped = litSets.Select(set => LitDigits(order, set))
            .Where(lit => lit != 0 && !int.IsPow2((lit >> int.TrailingZeroCount(lit)) + 1));
        return gapped.Distinct().Take(MostCounted).Count() * GapInNumber;
    }

    // A digit that never changes is usually a leading one, but readings in tens, and units, end in one.
    private double CostOfFixedDigits(int[] order)
    {
        int first = Array.FindIndex(order, Motion.Moves);
        int last = Array.FindLastIndex(order, Motion.Moves);
        double cost = 0;
        for (int i = first + 1; first >= 0 && i < order.Length; i++)
        {
            if (Motion.Moves(order[i]))
                continue;
            cost = Math.Max(cost, i < last ? FixedBetweenMoving : Columns.ValueAt(order[i], 0) switch
            {
                0 => FixedLastZero,
                < Shapes.Blank => FixedLastNumeral,
                _ => 0,
            });
        }

        return cost;
    }
}
