using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Rules;

/// <summary>The rules on what is on show, and what is not.</summary>
internal static class DisplayRules
{
    public static Rule[] Create() =>
    [
        new(RuleId.DisplayOnBeforeClear, "display-on-before-clear", Severity.Warning)
        {
            What = $"RAM that has not been written since power-on is on show; a note if for under 20 ms. It needs {Setting.PowerOn}.",
            Why = "RAM powers up with random contents, which appear as stray segments.",
            Example = "chip TM1638\nsend 8F\nwait 5ms",
            Fix = "Clear all of the RAM before the display-on command.",
            Describe = (_, time) => $"RAM not yet written was on show for {new SimTime(time)}",
        },
        new(RuleId.DisplayNeverOn, "display-never-on", Severity.Warning)
        {
            What = $"RAM is written and the display is never turned on. It needs {Setting.PowerOn}.",
            Why = "The display is off at power-on, so nothing lights.",
            Example = "chip TM1638\nsend 40\nsend C0 3F",
            Fix = "Send a display-on command, 88 to 8F.",
            Describe = (_, _) => "RAM was written and the display was never turned on",
        },
        new(RuleId.ModeChangeBlanks, "mode-change-blanks", Severity.Warning)
        {
            What = "The mode changes on a Titan part, and no display-control command follows. A note if the run ends first.",
            Why = "On these parts a change of mode turns the display off.",
            Example = "chip TM1628\nsend 8F\nsend 00",
            Fix = "Send the mode first and the display-on command after it.",
            Describe = (_, mode) => $"the change to mode {mode} turned the display off, and it was not turned on again",
        },
        new(RuleId.HiddenData, "hidden-data", Severity.Warning)
        {
            What = "With the display on, RAM has segments set for a grid that the part has and the mode leaves out.",
            Why = "That grid is not scanned, so its digit stays dark.",
            Example = "chip TM1628\nsend 00\nsend CC 3F\nsend 8F",
            Fix = "Select a mode with enough grids, or clear the unused addresses.",
            Describe = (_, grid) => $"GRID{grid} holds data, and the mode does not scan it",
        },
    ];
}
