using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Vectors;

/// <summary>A vector file, checked and ready to run.</summary>
/// <param name="Path">As it was given.</param>
/// <param name="Setup">Its settings.</param>
/// <param name="Statements">Parsed afresh at each pass, so that a long vector costs no more memory than its text.</param>
internal sealed record Vector(string Path, VectorSetup Setup, IEnumerable<Statement> Statements)
{
    /// <summary>The rules that <c>expect finding</c> lines name.</summary>
    public required IReadOnlySet<Rule> Expected { get; init; }

    /// <summary>Whether it has expectations that concern neither the look of the display nor findings.</summary>
    public required bool ExpectsInternals { get; init; }

    public required bool HasExpectations { get; init; }

    /// <summary>How many displays its lines expect.</summary>
    public required int Displays { get; init; }

    /// <summary>The line of its last action or expectation.</summary>
    public required int LastLine { get; init; }

    /// <summary>The rules that <c>allow</c> lines name.</summary>
    public required IReadOnlySet<Rule> Allowed { get; init; }

    /// <summary>The rules that are newer than its version, and that none of its lines names.</summary>
    public required IReadOnlyList<Rule> Waived { get; init; }

    /// <summary>The vector and every file that it or the command line names.</summary>
    public required IReadOnlyList<string> Inputs { get; init; }

    public required IReadOnlyList<string> Notes { get; init; }
}

/// <summary>The chip and its surroundings, with what the command line said on top.</summary>
/// <param name="Part">The part.</param>
/// <param name="Board">Null when none was named.</param>
/// <param name="Chip">Its wiring and start.</param>
/// <param name="Vdd">The supply in volts.</param>
/// <param name="Levels">The host's output levels.</param>
internal sealed record VectorSetup(Part Part, Board? Board, ChipSetup Chip, double? Vdd, AnalogLevels? Levels)
{
    /// <summary>The board that expectations read. It is never a guess, which could change with the traffic.</summary>
    public Board Panel { get; } = Board ?? BoardCatalog.Get("cathode", Part);

    /// <summary>The words for that board's LEDs.</summary>
    public LedList Leds => field ??= new LedList(Part, Panel);

    /// <summary>What drives the pins in place of the vector's own host; null when there is nothing.</summary>
    public FirmwareSetting? Firmware { get; init; }

    public ChipPlan Plan => new(Part, Board, Chip);
}

internal abstract record Statement(int Line);

/// <summary>Something that the host or a finger does.</summary>
internal sealed record Step(int Line, Action<VectorHost> Run) : Statement(Line);

/// <summary>An <c>expect</c> line. Checking it takes no time and leaves the chip as it was.</summary>
internal record Expectation(int Line, Func<VectorRun, Mismatch?> Check) : Statement(Line);

/// <summary>An expectation of what the eye sees, which can also be held against another capture's displays.</summary>
/// <param name="Line">From 1.</param>
/// <param name="Look">The check.</param>
internal sealed record DisplayExpectation(int Line, LookCheck Look) : Expectation(Line, run => Look.Check(run.Look))
{
    /// <summary>It is the first since the vector last did something. Those that follow it are of the same display.</summary>
    public bool StartsDisplay { get; init; }
}

/// <summary>An expectation about findings.</summary>
/// <param name="Line">From 1.</param>
/// <param name="Check">The check.</param>
/// <param name="Wanted">The rule that must have fired, if that is what the line says.</param>
/// <param name="Times">How often it must have, if the line says.</param>
internal sealed record FindingExpectation(int Line, Func<VectorRun, Mismatch?> Check, Rule? Wanted = null, int? Times = null)
    : Expectation(Line, Check);
