namespace Htm16xx.Sim.Cli.Report;

/// <summary>How much of a run a report keeps. The usual shares come to about 2, 4 and 2 MB of the page.</summary>
/// <param name="Stretches">Of edges, in the window, or at the start when there is none.</param>
/// <param name="ListBytes">Of the transaction list.</param>
/// <param name="Displays">Over the whole run; an even number.</param>
internal sealed record Budget(int Stretches = 300, int ListBytes = 4_000_000, int Displays = 44_000)
{
    /// <summary>Each chip's share of one page.</summary>
    public Budget SharedBy(int chips) => new(Math.Max(1, Stretches / chips), ListBytes / chips, Displays / (2 * chips) * 2);
}
