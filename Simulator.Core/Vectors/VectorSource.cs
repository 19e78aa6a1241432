using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Firmware;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Vectors;

/// <summary>A vector as a source of edges, played a statement at a time.</summary>
internal sealed class VectorSource(Vector vector, RunOptions options) : ISource
{
    private readonly List<string> notes = [.. vector.Notes];
    private readonly IEnumerator<Statement> statements = vector.Statements.GetEnumerator();
    private readonly FirmwareSource? firmware = vector.Setup.Firmware?.Open(vector.Setup, options);
    private VectorHost? host;
    private bool hasBegun;

    /// <summary>Once the source is connected.</summary>
    public VectorHost Host => host!;

    /// <summary>Called as each statement begins. Without it, expectations are passed over.</summary>
    public Action<Statement>? OnStatement { get; set; }

    public SourceSummary Summary => new(vector.Path, "vector") { Target = firmware?.Summary.Target };

    public IReadOnlyList<ChipPlan> Chips => firmware?.Chips ?? [vector.Setup.Plan];

    public IReadOnlyList<string> Inputs => vector.Inputs;

    public IReadOnlyList<string> Notes => [.. notes, .. firmware?.Notes ?? []];

    public SerialLog? Serial => firmware?.Serial;

    public IReadOnlyList<Rule> Waived => vector.Waived;

    public void Connect(IReadOnlyList<ChipModel> chips)
    {
        ChipModel chip = chips.Single();
        if (firmware is not null)
        {
            firmware.Connect(chips);
            host = new VectorHost(chip) { Firmware = firmware };
            return;
        }

        KeyPress[] presses = [.. PressSyntax.Parse(options.Presses, Chips)[0]];
        chip.Judge(Sampling.Exact with { RateHz = options.Capture.SampleRateHz });
        chip.Contacts.Add(presses);
        host = new VectorHost(chip) { HasPressed = presses.Any(press => !press.Key.IsPad) };
    }

    public bool PlayNext(Action? whenQuiet = null)
    {
        if (!hasBegun)
            Begin();
        if (Host.Replay is null && !statements.MoveNext())
        {
            firmware?.Finish();
            return false;
        }

        try
        {
            if (Host.Replay is Replay replay)
                Continue(replay);
            else
                Start(statements.Current);
            return true;
        }
        catch (InputException e)
        {
            throw InputException.AtLine(vector.Path, statements.Current.Line, e.Message);
        }
    }

    public void Locate(IEnumerable<Finding> findings) => firmware?.Locate(findings);

    public void Dispose()
    {
        firmware?.Dispose();
        host?.Replay?.Dispose();
        statements.Dispose();
    }

    private void Begin()
    {
        hasBegun = true;
        Host.Begin();
        if (vector.Setup.Vdd is not double vdd)
            return;
        var checks = new LevelChecks(Host.Chip.Log, Host.Chip.Part, vdd) { IgnoresRails = vector.Setup.Chip.IgnoresRails };
        if (checks.CheckSupply(SimTime.Zero) is string note)
            notes.Add(note);
        if (vector.Setup.Levels is AnalogLevels levels)
            checks.CheckInput("the bus", levels);
    }

    private void Start(Statement statement)
    {
        OnStatement?.Invoke(statement);
        (statement as Step)?.Run(Host);
    }

    private void Continue(Replay replay)
    {
        if (replay.PlayNext())
            return;
        notes.AddRange(replay.Notes);
        replay.Dispose();
        Host.Replay = null;
    }
}
