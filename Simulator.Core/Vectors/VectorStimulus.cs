using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Vectors;

/// <summary>Plays a vector into a chip, a statement at a time.</summary>
internal sealed class VectorStimulus : IStimulus
{
    private readonly Vector vector;
    private readonly List<string> notes;
    private readonly IEnumerator<Statement> statements;
    private bool hasBegun;

    public VectorStimulus(Vector vector, StimulusOptions options)
    {
        this.vector = vector;
        notes = [.. vector.Notes];
        statements = vector.Statements.GetEnumerator();
        VectorSetup setup = vector.Setup;
        KeyPress[] presses = [.. options.Presses.Select(press => PressSyntax.Parse(press, setup.Part, setup.Board))];
        Chip = new ChipModel(setup.Part, setup.Chip);
        Chip.Judge(Sampling.Exact with { RateHz = options.Capture.SampleRateHz });
        Chip.Contacts.Add(presses);
        Host = new VectorHost(Chip) { HasPressed = presses.Any(press => !press.Key.IsPad) };
    }

    public ChipModel Chip { get; }

    public VectorHost Host { get; }

    /// <summary>Called as each statement begins. Without it, expectations are passed over.</summary>
    public Action<Statement>? OnStatement { get; set; }

    public Board? Board => vector.Setup.Board;

    public BusCapture? Capture => null;

    public IReadOnlyList<string> Inputs => vector.Inputs;

    public IReadOnlyList<string> Notes => notes;

    public bool PlayNext(Action? whenQuiet = null)
    {
        if (!hasBegun)
            Begin();
        if (Host.Replay is null && !statements.MoveNext())
        {
            Chip.Finish(Chip.Now);
            return false;
        }

        try
        {
            if (Host.Replay is CaptureReplay replay)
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

    public void Dispose()
    {
        Host.Replay?.Dispose();
        statements.Dispose();
    }

    private void Begin()
    {
        hasBegun = true;
        Host.Begin();
        if (vector.Setup is { Vdd: double vdd, Levels: AnalogLevels levels })
            CaptureChecks.CheckLevels(Chip.Log, Chip.Part, vdd, "the bus", levels);
    }

    private void Start(Statement statement)
    {
        OnStatement?.Invoke(statement);
        (statement as Step)?.Run(Host);
    }

    private void Continue(CaptureReplay replay)
    {
        if (replay.PlayNext())
            return;
        notes.AddRange(replay.Notes);
        replay.Dispose();
        Host.Replay = null;
    }
}
