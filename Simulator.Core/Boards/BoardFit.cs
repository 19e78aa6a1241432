using Htm16xx.Sim.Boards.Learning;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards;

/// <summary>Decides whether a built-in board explains what was lit, or only happens to make characters of it.</summary>
internal sealed class BoardFit
{
    // The rest may be animations and shapes of the firmware's own.
    private const double LeastShareExplained = 2 / 3.0;
    private const int MostDisplaysRead = 128;

    // Beside this many numerals, one more lit common that never shows a numeral is more likely a row of icons than a letter.
    private const int UsualDigits = 4;

    // How much better another order of the digits has to move. A module's order is known; that of a bare panel is as often reversed.
    private const double OverrulesModule = 8;
    private const double OverrulesPanel = 2.5;
    private const long OrderBudget = 2_000_000;

    private readonly Board board;
    private readonly Evidence evidence;
    private readonly Columns columns;
    private readonly int[] order;
    private readonly int[] lit;
    private readonly int[] sample;

    private BoardFit(Board board, Columns columns, int[] order)
    {
        this.board = board;
        this.columns = columns;
        this.order = order;
        evidence = columns.Evidence;
        lit = Array.FindAll(order, IsEverLit);
        int stride = (evidence.Displays.Count / MostDisplaysRead) + 1;
        sample = [.. Enumerable.Range(0, evidence.Displays.Count).Where(display => display % stride == 0)];
    }

    /// <summary>The board, less any digits that look like icons; null if it does not explain the displays.</summary>
    public static Board? Explaining(Board board, Part part, Evidence evidence)
    {
        if (evidence.Displays.Count == 0)
            return board;
        bool isOnGrids = board.Digits[0].Segments.OfType<Led>().DistinctBy(led => led.Grid).Count() == 1;
        if (SegmentMap.Usual(new Sheet(part, evidence, isOnGrids ? CommonPin.Grid : CommonPin.Segment)) is not SegmentMap map)
            return null;
        int[] order = [.. board.Digits.Select(digit => digit.Segments[0]!.Value).Select(led => (isOnGrids ? led.Grid : led.Segment) - 1)];
        BoardFit? fit = new(board, new Columns(map), order);
        if (!isOnGrids && !board.IsModule)
            fit = fit.WithoutSpareCommons();
        if (fit is null || !fit.IsReadable() || fit.HasIconsAtAnEnd() || fit.IsStillOnFiveCommons())
            return null;
        return fit.IsJumble() || fit.MovesBetterInAnotherOrder() ? null : fit.board;
    }

    private static bool IsUsual(int shape) =>
        Shapes.ValueOf(shape) != Shapes.Other || Shapes.IsUsualLetter(shape) || Glyphs.Read(shape) is '_' or 'G' or 'y';

    private bool IsEverLit(int common) => columns.Repertoire(common).Any(shape => shape != 0);

    private bool ShowsNumeral(int common) => columns.Repertoire(common).Any(Shapes.IsNumeral);

    private int[] ShapesAt(int display) => Array.ConvertAll(order, common => columns.ShapeAt(common, display));

    private bool MostlyHolds(Func<int, bool> holds) => sample.Count(holds) >= LeastShareExplained * sample.Length;

    // A part has more SEG pins than a common-anode panel has digits, and the spare ones carry its icons. So the digits end at the first pin
    // that never lit. A message still stands without what follows; a number would be a wrong one.
    private BoardFit? WithoutSpareCommons()
    {
        int count = lit.Length == 0 ? -1 : Array.FindIndex(order, Array.IndexOf(order, lit[0]), common => !lit.Contains(common));
        if (count < 0 || !order[count..].Any(lit.Contains))
            return this;
        var shorter = new BoardFit(board with { Digits = [.. board.Digits.Take(count)] }, columns, order[..count]);
        return sample.All(display => shorter.ShapesAt(display).Any(shape => Shapes.ValueOf(shape) == Shapes.Other)) ? shorter : null;
    }

    private bool IsReadable()
    {
        const int StrayLeds = 2;
        LedSet known = LedSet.Of(board.AllLeds);
        return !Shapes.MixesFonts(ShapeSet.Of(lit.SelectMany(columns.Repertoire))) && MostlyHolds(display =>
            ShapesAt(display).All(shape => Glyphs.Read(shape) != Glyphs.Unreadable)
            && evidence.Displays[display].Except(known).Count <= Math.Max(StrayLeds, (evidence.Displays[display] & known).Count));
    }

    private bool HasIconsAtAnEnd()
    {
        if (lit.Length < 2 || lit.Count(common => !ShowsNumeral(common)) != 1)
            return false;
        return LooksLikeIcons(lit[0], lit[1], allowed: "-") || LooksLikeIcons(lit[^1], lit[^2], allowed: "CF\u00b0");

        bool LooksLikeIcons(int common, int neighbour, string allowed)
        {
            bool isApart = Math.Abs(Array.IndexOf(order, common) - Array.IndexOf(order, neighbour)) > 1;
            bool mayBeLetter = isApart || lit.Length <= UsualDigits;
            return !ShowsNumeral(common) && columns.Repertoire(common).Any(shape => shape != 0
                && !allowed.Contains(Glyphs.Read(shape), StringComparison.Ordinal) && !(mayBeLetter && Shapes.IsUsualLetter(shape)));
        }
    }

    // Panels of five digits are rare, and those of four with a row of icons at either end are common. Icons may look like a numeral, so a
    // number that ends on the fifth common has to move, have a sign, or count along the digits as a test pattern does.
    private bool IsStillOnFiveCommons()
    {
        if (board.IsModule || lit.Length < UsualDigits || Array.IndexOf(order, lit[^1]) != UsualDigits)
            return false;
        if (!order[1..UsualDigits].All(lit.Contains) || lit.Any(common => columns.Repertoire(common).Count(Shapes.IsNumeral) > 1))
            return false;
        string text = string.Concat(ShapesAt(sample[^1]).Select(Glyphs.Read)).Trim();
        return lit.Count(ShowsNumeral) >= UsualDigits && !text.StartsWith('-') && !"01234567890".Contains(text, StringComparison.Ordinal);
    }

    // Letters that spell nothing usual: rare ones on a bare panel, any that read better backwards, or any that another map of the
    // segments makes a number of. Two segments that are swapped may spoil only one numeral, so one such display is reason to look.
    private bool IsJumble()
    {
        int[][] odd = [.. sample.Select(ShapesAt).Where(shapes => !PlainText.IsPlain(shapes))];
        if (odd.Length == 0)
            return false;
        bool isMostlyPlain = sample.Length - odd.Length >= LeastShareExplained * sample.Length;
        if (!isMostlyPlain && !board.IsModule && !MostlyHolds(display => ShapesAt(display).All(IsUsual)))
            return true;
        if (sample.Select(ShapesAt).Sum(PlainText.LeadOfReverse) > 0)
            return true;
        Sheet sheet = columns.Sheet;
        int ours = NumeralCommons(columns);
        int withSegments = sheet.Commons.Count(IsEverLit);
        const int Rivals = 4;
        return new SegmentSearch([sheet], Rivals, window: 2, _ => true).Maps.Select(found => NumeralCommons(new Columns(found.Map)))
            .Any(theirs => theirs > ours && theirs >= withSegments - 1);

        static int NumeralCommons(Columns read) => read.Sheet.Commons.Select(read.Repertoire)
            .Count(shapes => shapes.Any(Shapes.IsNumeral) && shapes.All(shape => shape == 0 || Shapes.IsNumeral(shape)));
    }

    private bool MovesBetterInAnotherOrder()
    {
        if (evidence.Changes.Count == 0)
            return false;
        var judge = new OrderJudge(columns);
        int[] ours = Array.FindAll(order, judge.Plausible.Contains);
        if (!ours.Any(judge.Motion.Moves))
            return false;

        // Drivers for bare panels often print from the left, so that alone says nothing against the order.
        double score = judge.Score(ours) + judge.CostOfAlignment(ours);
        double best = new OrderSearch(judge).Run(null, OrderBudget).Select(found => found.Score).DefaultIfEmpty(score).Max();
        return best - score >= (board.IsModule ? OverrulesModule : OverrulesPanel);
    }
}
