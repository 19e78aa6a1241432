namespace Htm16xx.Sim.Cli;

/// <summary>Everything a command may touch of the process around it, so that tests can stand in for all of it.</summary>
internal sealed partial record Terminal(TextWriter Out, TextWriter Error, Stream In)
{
    /// <summary>Whether standard output is a terminal.</summary>
    public bool OutIsScreen { get; init; }

    public bool Colour { get; init; }

    /// <summary>Whether standard error is a terminal, where a progress bar can be redrawn.</summary>
    public bool ShowsProgress { get; init; }

    /// <summary>Asked only when needed: finding it out costs start-up time.</summary>
    public Func<int> Width { get; init; } = () => 100;

    public CancellationToken Cancellation { get; init; }
}
