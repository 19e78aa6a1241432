using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim;

/// <summary>What one chip was sent, and the state that it was left in. Null is not known, because the input never set it.</summary>
public sealed class ChipResult
{
    private readonly ChipUnderTest chip;
    private readonly DisplayState display;
    private Panel? panel;

    internal ChipResult(ChipUnderTest chip, Standard standard, IReadOnlyList<string> sourceNotes)
    {
        this.chip = chip;
        display = chip.Model.Display;
        Standard = standard;
        Assessment = chip.Assess([.. standard.Ignored, .. standard.Waived]);
        Notes = [.. chip.Notes, .. sourceNotes];
    }

    /// <summary>The part that it was checked as.</summary>
    public string PartName => Model.Part.Name;

    /// <summary>Whether no part was named. The findings are then those that hold on every part that the traffic fits.</summary>
    public bool PartIsGuess => chip.PartIsGuess;

    /// <summary>The name of the channel that is its STB; null for a two-wire part, a vector, or the touch port alone.</summary>
    public string? Stb => Signals?.Stb?.Name;

    /// <summary>Whether it has no error, and meets whatever else the options ask for.</summary>
    public bool Passed => Standard.IsMetBy(Assessment);

    /// <summary>Errors first, then by time.</summary>
    public IReadOnlyList<Finding> Findings => Assessment.Findings;

    /// <summary>Every timing rule that concerns the part, with how close the traffic came to it.</summary>
    public IReadOnlyList<TimingResult> Timing => Assessment.Timing;

    /// <summary>How many transactions it executed.</summary>
    public long Transactions => Model.Port.Transactions;

    /// <summary>What its board shows at the end.</summary>
    public Panel Panel => panel ??= chip.FindBoard().Read(Model);

    /// <summary>The display RAM from address 0.</summary>
    public IReadOnlyList<byte?> Ram => display.Bytes(Model.Part);

    /// <summary>Whether the display is switched on.</summary>
    public bool? DisplayOn => display.On;

    /// <summary>From 0 (1/16 duty) to 7 (14/16); on a TM1650, its level less one.</summary>
    public int? Brightness => display.Brightness;

    /// <summary>How many grids the display mode scans.</summary>
    public int? Grids => display.Grids(Model.Part);

    internal ChipModel Model => chip.Model;

    internal BusSignals? Signals => chip.Signals;

    internal bool BoardIsGuess => chip.NamedBoard is null;

    internal Standard Standard { get; }

    internal Assessment Assessment { get; }

    internal Coverage Coverage => new(Model.Port.Clocks.All, Model.Port.Clocks.Unchecked, [.. Standard.Unsettled(Assessment)])
    {
        Opening = Model.Part.IsTwoWire ? "START" : "falling STB",
    };

    /// <summary>Those of <see cref="CheckResult.Notes"/> that concern this chip.</summary>
    internal IReadOnlyList<string> Notes { get; }
}
