using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Vectors;

/// <summary>Runs a vector and checks its expectations. An error finding that no line expects or allows fails it too.</summary>
internal sealed class VectorRun : IChipObserver, IHostListener
{
    private const int MaxFailures = 20;

    private readonly List<Failure> failures = [];
    private readonly List<(SimTime Start, int Line)> steps = [];
    private readonly Vector vector;
    private readonly VectorSource source;

    // How many findings of each rule the lines so far have accounted for.
    private readonly Dictionary<Rule, long> accepted = [];
    private int checks;
    private int failed;

    private VectorRun(Vector vector, VectorSource source)
    {
        this.vector = vector;
        this.source = source;
        Chip = source.Host.Chip;
    }

    public ChipModel Chip { get; }

    /// <summary>What is on show, with the brightness register's value even while the display is off.</summary>
    public Appearance Look => LookOf(Chip.Part, Chip.Display);

    /// <summary>The bytes of the latest key read; null before the first.</summary>
    public List<byte>? Keys { get; private set; }

    public int? TouchWord { get; private set; }

    /// <summary>As if the run ended here.</summary>
    public IReadOnlyList<Finding> Findings
    {
        get
        {
            IReadOnlyList<Finding> findings = Assessment.Of(Chip, vector.Waived).Findings;
            source.Locate(findings);
            return findings;
        }
    }

    /// <summary>The errors and warnings so far that no earlier line expected, no line allows, and no other finding explains.</summary>
    public IEnumerable<Finding> Unexpected => Findings.Where(finding => finding.Severity != Severity.Note && finding.IsCounted
        && !vector.Allowed.Contains(finding.Definition) && finding.Count > accepted.GetValueOrDefault(finding.Definition));

    public static Appearance LookOf(Part part, DisplayState display) =>
        Appearance.Of(part, display) with { Brightness = display.Brightness };

    public static VectorResult Run(Vector vector, RunOptions options)
    {
        if (!vector.HasExpectations)
            throw InputException.In(vector.Path, "expects nothing, so it could never fail. "
                + "Add an 'expect' line, such as: expect no findings");
        var source = new VectorSource(vector, options);
        using var played = new Run(source, options.Capture.Cancellation);
        var run = new VectorRun(vector, source);
        run.Chip.Observer = run;
        source.Host.Listener = run;
        source.OnStatement = run.OnStatement;
        played.Play();

        foreach (Finding error in run.Unexpected.Where(finding => finding.Severity == Severity.Error))
            run.FailOn(error);

        string[] more = run.failed > MaxFailures ? [$"Only the first {MaxFailures} of {run.failed} failures are shown."] : [];
        return new VectorResult(run.checks, run.failures, [.. played.Notes, .. more]);
    }

    /// <summary>Marks a rule as dealt with by a line, so that it is not reported again unless it fires more often than this.</summary>
    public void Accept(Rule rule, long times = long.MaxValue) => accepted[rule] = times;

    public void OnByte(BusByte value)
    {
        if (value.Role == ByteRole.Command && Chip.Part.Protocol.Decode(value.Value).IsRead)
            Keys = [];
        else if (value.Role == ByteRole.Key && Keys is { Count: < Words.MaxRepeat })
            Keys.Add(value.Value);
    }

    public void OnTouchWord(SimTime time, ushort word) => TouchWord = word;

    public void OnKeysRead(byte[] bytes) => Keys = [.. bytes];

    public void OnTouchRead(int? word) => TouchWord = word;

    private void OnStatement(Statement statement)
    {
        if (statement is not Expectation expectation)
        {
            steps.Add((Chip.Now, statement.Line));
            return;
        }

        checks++;
        if (expectation.Check(this) is Mismatch mismatch)
            Fail(expectation.Line, Chip.Now, mismatch);
    }

    private void FailOn(Finding error)
    {
        long expected = accepted.GetValueOrDefault(error.Definition);

        // Only the first few places are kept.
        SimTime time = expected < error.Places.Count ? error.Places[(int)expected].Place.Time : Chip.Now;
        int line = steps.LastOrDefault(step => step.Start < time, steps.FirstOrDefault((default, 1))).Line;
        string wanted = expected == 0
            ? $"no error, or a line 'expect finding {error.Rule}' or 'allow {error.Rule}'"
            : $"{error.Rule} only {Annotation.Count(expected, "time")}, as an earlier line says";
        Fail(line, time, new Mismatch("findings", wanted, error.ToString()));
    }

    private void Fail(int line, SimTime time, Mismatch mismatch)
    {
        if (failed++ < MaxFailures)
            failures.Add(new Failure(line, $"at {time}", mismatch));
    }
}
