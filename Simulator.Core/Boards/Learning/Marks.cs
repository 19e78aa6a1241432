using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards.Learning;

/// <summary>Finds the points and colons among the LEDs that are no segment of a digit. A likely icon stays an LED.</summary>
internal sealed class Marks
{
    private const int LeastBlinks = 4;

    private readonly Candidate reading;
    private readonly Sheet sheet;
    private readonly Led[] spare;
    private readonly int[] numbers;
    private readonly List<(Clue Clue, int[] Displays)> captioned;

    public Marks(Candidate reading)
    {
        this.reading = reading;
        sheet = reading.Sheet;
        Points = new Led?[Order.Length];
        Colons = new Led?[Order.Length];
        LedSet segments = LedSet.Of(Order.SelectMany(common => reading.Map.Lines.Select(line => sheet.LedAt(common, line))));
        spare = [.. Evidence.EverLit.Except(segments).Leds];
        numbers = [.. Enumerable.Range(0, Evidence.Displays.Count).Where(IsNumber)];
        captioned = [.. Evidence.Clues.Select(
            clue => (clue, Array.FindAll(clue.Displays, display => clue.Matches(reading.Columns, Order, display))))];

        for (int digit = 0; digit < Order.Length; digit++)
        {
            FindCaptioned(digit, Points, "point", cell => cell.Point);
            FindCaptioned(digit, Colons, "colon", cell => cell.Colon);
        }

        bool hasMarks = Points.Concat(Colons).Any(led => led is not null);
        if (!hasMarks && Order.Length > 2 && reading.Judge.IsClock(Order))
            InferColon();
        else if (!hasMarks)
            InferPoints();
        ExtendPoints();
    }

    /// <summary>For each digit.</summary>
    public Led?[] Points { get; }

    /// <summary>For each digit.</summary>
    public Led?[] Colons { get; }

    /// <summary>What is known of them, as sentences.</summary>
    public List<string> Settled { get; } = [];

    /// <summary>What is in doubt about a point, and so about a number's size.</summary>
    public List<string> Doubts { get; } = [];

    /// <summary>What was taken on trust or left open about a colon, which changes no digit.</summary>
    public List<string> Assumptions { get; } = [];

    public IEnumerable<Led> OtherLeds => spare.Where(led => !Points.Contains(led) && !Colons.Contains(led));

    private int[] Order => reading.Order;

    private Evidence Evidence => sheet.Evidence;

    private bool IsLit(Led led, int display) => Evidence.Displays[display].Contains(led);

    private bool IsOn(Led led, int digit) => sheet.Lines.Any(line => sheet.LedAt(Order[digit], line) == led);

    private bool IsNumber(int display) => Order.All(common => reading.Columns.ValueAt(common, display) != Shapes.Other)
        && Order.Any(common => reading.Columns.ValueAt(common, display) < Shapes.Blank);

    private int FirstLitDigit(int display) => Array.FindIndex(Order, common => reading.Columns.ShapeAt(common, display) != 0);

    private TextCell CellOf(Clue clue, int display, int digit) => clue.CellAt(digit - FirstLitDigit(display));

    private bool AgreesWithCaptions(Led led, int digit, Func<TextCell, bool> hasMark) =>
        captioned.All(each => each.Displays.Any(display => IsLit(led, display) == hasMark(CellOf(each.Clue, display, digit))));

    private void FindCaptioned(int digit, Led?[] marks, string kind, Func<TextCell, bool> hasMark)
    {
        if (!captioned.Any(each => each.Displays.All(display => hasMark(CellOf(each.Clue, display, digit)))))
            return;
        Led[] fitting = [.. OtherLeds.Where(led => AgreesWithCaptions(led, digit, hasMark))];
        Led[] own = Array.FindAll(fitting, led => IsOn(led, digit));

        // A point is part of its digit. A colon is as often wired with the icons, so there the digit's own LED is only the likeliest.
        Led[] rivals = marks == Points && own.Length > 0 ? own : fitting;
        if (rivals.Length == 1)
        {
            marks[digit] = rivals[0];
            Settled.Add($"The {kind} after digit {digit + 1}: {rivals[0]}.");
            return;
        }

        marks[digit] = own.Length == 1 ? own[0] : null;
        string outcome = marks[digit] is Led taken ? $"{taken} is taken" : "it is left out";
        (marks == Points ? Doubts : Assumptions).Add(rivals.Length == 0
            ? $"No LED lights just when the texts have a {kind} after digit {digit + 1}, so it is left out."
            : $"The {kind} after digit {digit + 1} is one of {string.Join(", ", rivals)}; {outcome}. A display without it would decide.");
    }

    // A clock's colon blinks evenly and faster than anything else, or else it stays lit on the digit before it.
    private void InferColon()
    {
        int digit = Order.Length - 3;
        Led[] allowed = Array.FindAll(spare, led => AgreesWithCaptions(led, digit, cell => cell.Colon));
        Led[] fitting = allowed.GroupBy(EvenBlinks).Where(group => group.Key >= LeastBlinks).MaxBy(group => group.Key)?.ToArray()
            ?? Array.FindAll(allowed, led => IsOn(led, digit) && numbers.All(display => IsLit(led, display)));
        Led[] own = Array.FindAll(fitting, led => IsOn(led, digit));
        if ((fitting.Length == 1 ? fitting : own) is [Led colon])
        {
            Colons[digit] = colon;
            Assumptions.Add($"{colon} behaves like a clock's colon and is taken for one, but it could be a point or an icon.");
        }
        else if (fitting.Length > 0)
        {
            Assumptions.Add($"The clock's colon may be among {string.Join(", ", fitting)}, which are left as LEDs.");
        }
    }

    // How often an LED changed, if it kept an even beat from start to end; otherwise 0.
    private int EvenBlinks(Led led)
    {
        const double Tolerance = 0.25;
        IReadOnlyList<Sighting> capture = Evidence.Captures.MaxBy(sightings => sightings.Count)!;
        long[] times = [.. capture.Skip(1).Where((now, before) => now.Look.IsLit(led) != capture[before].Look.IsLit(led))
            .Select(sighting => sighting.Time.Picoseconds)];
        if (times.Length < LeastBlinks)
            return 0;

        // The first change may be the display coming on.
        long[] periods = [.. times.Skip(1).Zip(times.Skip(3), (start, end) => end - start)];
        bool isEven = periods.Max() - periods.Min() <= Tolerance * periods.Max();
        bool lasts = capture[^1].Time.Picoseconds - times[^1] <= periods.Max();
        return isEven && lasts ? times.Length : 0;
    }

    // A decimal point is on a line of its own, and every number has exactly one, before its last digit.
    private void InferPoints()
    {
        int[] fitting = [.. sheet.Lines.Except(reading.Map.Lines).Where(line => numbers.Length > 0
            && numbers.All(display => PointedDigit(line, display) < Order.Length - 1)
            && Enumerable.Range(0, Order.Length)
                .All(digit => AgreesWithCaptions(sheet.LedAt(Order[digit], line), digit, cell => cell.Point)))];
        int[] proven = Array.FindAll(fitting, IsAfterLeadingZero);
        if ((proven.Length == 1 ? proven : fitting) is [int points])
        {
            foreach (int digit in numbers.Select(display => PointedDigit(points, display)!.Value).Distinct())
                Points[digit] = sheet.LedAt(Order[digit], points);
        }

        if (proven.Length == 1)
            Settled.Add($"The points are on {sheet.LineName(proven[0])}.");
        if (fitting.Length == 0)
            DoubtSteadyLeds();
        if (fitting.Length == 0 || proven.Length == 1)
            return;
        string lines = string.Join(" or ", fitting.Select(sheet.LineName));
        Doubts.Add(fitting.Length == 1
            ? $"{lines} is lit on one digit of every number and is taken for the decimal point, but it could be an icon."
            : $"The decimal point may be on {lines}, which are left as LEDs.");
    }

    // Icons may share the points' line. The point is then just an LED of a digit that is lit in every number.
    private void DoubtSteadyLeds()
    {
        Led[] steady = [.. Enumerable.Range(0, Order.Length - 1).SelectMany(digit => spare.Where(led => IsOn(led, digit)
            && numbers.Length > 0 && numbers.All(display => IsLit(led, display)) && AgreesWithCaptions(led, digit, cell => cell.Point)))];
        if (steady.Length > 0)
            Doubts.Add($"Lit in every number, and left as LEDs: {string.Join(", ", steady)}. A decimal point could be among them.");
    }

    // Null unless the line is lit on exactly one digit.
    private int? PointedDigit(int line, int display) =>
        Enumerable.Range(0, Order.Length).Where(digit => IsLit(sheet.LedAt(Order[digit], line), display)).ToArray() is [int only]
            ? only
            : null;

    // A panel that blanks its leading zeros keeps only the one before the point, as in " 0.5".
    private bool IsAfterLeadingZero(int line) => numbers.Any(display =>
        FirstLitDigit(display) is > 0 and int first && reading.Columns.ValueAt(Order[first], display) == 0
        && PointedDigit(line, display) == first);

    // The other digits' points are on the same line, unless it has been seen to carry icons too.
    private void ExtendPoints()
    {
        foreach (int line in sheet.Lines.Except(reading.Map.Lines))
        {
            Led[] leds = [.. Order.Select(common => sheet.LedAt(common, line))];
            if (!leds.Where((led, digit) => Points[digit] == led).Any() || leds.Intersect(OtherLeds).Any())
                continue;
            for (int digit = 0; digit < Order.Length; digit++)
                Points[digit] ??= spare.Contains(leds[digit]) ? null : leds[digit];
        }
    }
}
