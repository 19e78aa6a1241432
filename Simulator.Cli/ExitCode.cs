namespace Htm16xx.Sim.Cli;

internal static class ExitCode
{
    public const int Fine = 0;
    public const int Failed = 1;
    public const int CouldNotRun = 2;

    /// <summary>What a shell reports for a process that Ctrl-C ended.</summary>
    public const int Interrupted = 130;

    /// <summary>What a shell reports for a process that wrote to a pipe with no reader.</summary>
    public const int ClosedPipe = 141;
}
