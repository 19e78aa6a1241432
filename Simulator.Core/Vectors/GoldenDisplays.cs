using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Captures.PinFinding;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Vectors;

/// <summary>One display that a golden vector expects.</summary>
/// <param name="Lines">Its expectations, which stand together in the file.</param>
/// <param name="Own">What the vector's own traffic shows there.</param>
internal sealed record GoldenDisplay(List<LookExpectation> Lines, Appearance Own)
{
    /// <summary>
    /// The lines decide. Text cannot tell every shape apart, so the vector's own LEDs and brightness must be matched too,
    /// except where the lines were edited away from them.
    /// </summary>
    public (int Line, Mismatch Mismatch)? Check(Appearance look, Board board)
    {
        foreach (LookExpectation line in Lines)
        {
            if (line.CheckLook(look) is Mismatch mismatch)
                return (line.Line, mismatch);
        }

        if (Lines.Any(line => !line.IsOfBrightness && line.CheckLook(Own) is not null))
            return null;
        Appearance wanted = Lines.Any(line => line.IsOfBrightness) ? Own with { Brightness = look.Brightness } : Own;
        if (GoldenDisplays.LookAlike(wanted, look))
            return null;
        Mismatch difference = wanted.Lit == look.Lit || wanted.On != look.On
            ? new Mismatch("display", GoldenDisplays.Describe(board, wanted), GoldenDisplays.Describe(board, look))
            : new Mismatch("segments", Only(wanted, look), Only(look, wanted));
        return (Lines[0].Line, difference with { Panels = (board.Read(wanted), board.Read(look)) });

        string Only(Appearance one, Appearance other) =>
            $"{GoldenDisplays.Describe(board, one)}; lit only here: {LedList.Write(board, one.Lit & ~other.Lit)}";
    }
}

/// <summary>What a golden vector asks of a new capture, found by playing the vector once.</summary>
internal sealed class GoldenDisplays
{
    private readonly double leastFirmness;

    // The latest look, held back in case the next lines expect it.
    private DisplayEvent? unclaimed;

    private GoldenDisplays(double leastFirmness) => this.leastFirmness = leastFirmness;

    public List<GoldenDisplay> Displays { get; } = [];

    /// <summary>The looks that the vector passes through before each display, and after the last, with the best firmness of each.</summary>
    public List<Dictionary<Appearance, double>> Passing { get; } = [[]];

    /// <summary>The look on which the vector ends, if it ends in the middle of a refresh.</summary>
    public Appearance? CutLook { get; private set; }

    /// <param name="vector">The vector.</param>
    /// <param name="leastFirmness">Briefer looks are forgotten, to save memory, except on the way to the last display.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static GoldenDisplays Of(Vector vector, double leastFirmness, CancellationToken cancellation)
    {
        if (!vector.Statements.Any(statement => statement is LookExpectation))
            throw InputException.In(vector.Path, "expects no display, so a capture cannot be held against it. "
                + "Add 'expect text' lines, or make it with 'htm16xx record'.");
        var golden = new GoldenDisplays(leastFirmness);
        var source = new VectorSource(vector, new RunOptions());
        using var run = new Run(source, cancellation);
        DisplayEvent? last = null;
        var tap = new TimelineTap(source.Host.Chip, display => golden.Pass(last = display), leastFirmness: 0);
        bool isInGroup = false;
        source.Host.Chip.Observer = tap;
        source.OnStatement = statement =>
        {
            if (statement is LookExpectation line)
                golden.Expect(line, tap.Look, isInGroup);
            isInGroup = statement is LookExpectation || (isInGroup && statement is Expectation);
        };
        run.Play();
        tap.Flush();
        golden.Pass(null);
        golden.CutLook = last is { IsLast: true, Firmness: < 1 } && tap.IsInTransaction && tap.IsWriting ? last.Appearance : null;
        return golden;
    }

    /// <summary>A dark display has no brightness.</summary>
    public static bool LookAlike(Appearance a, Appearance b) => a == b || (a.On == false && b.On == false);

    public static string Describe(Board board, Appearance look) => look.On == false ? "display off"
        : Words.Quote(board.Read(look).Text)
            + (LedList.LitIn(board, look) is { IsEmpty: false } leds ? $", leds {LedList.Write(board, leds)}" : "")
            + (look.Brightness is int level ? $", brightness {level}" : ", never switched on or off");

    private void Expect(LookExpectation line, Appearance own, bool isInGroup)
    {
        if (!isInGroup)
        {
            if (unclaimed is not null && LookAlike(unclaimed.Appearance, own))
                unclaimed = null;
            Pass(null);
            if (Displays.Count > 0)
                Passing[^2] = Passing[^2].Where(look => look.Value >= leastFirmness).ToDictionary();
            Displays.Add(new GoldenDisplay([], own));
            Passing.Add([]);
        }

        Displays[^1].Lines.Add(line);
    }

    // A look is reported once it is settled or over, which may be before or after its lines. An expected one is not merely passed.
    private void Pass(DisplayEvent? next)
    {
        if (unclaimed is { Appearance: var look })
            Passing[^1][look] = Math.Max(unclaimed.Firmness, Passing[^1].GetValueOrDefault(look));
        unclaimed = next is not null && Displays is [.., var latest] && LookAlike(latest.Own, next.Appearance) ? null : next;
    }
}
