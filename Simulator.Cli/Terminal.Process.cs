using Htm16xx.Sim.Cli.Platform;

namespace Htm16xx.Sim.Cli;

// What only the tool has. The rest is all that rendering needs.
internal sealed partial record Terminal
{
    /// <summary>Windows' shells leave <c>*.vec</c> for the program to expand.</summary>
    public bool ExpandsWildcards { get; init; }

    public TerminalModes Modes { get; init; } = new();

    /// <summary>Does what Ctrl-Z does, and returns when the job goes on.</summary>
    public Action Suspend { get; init; } = () => { };
}
