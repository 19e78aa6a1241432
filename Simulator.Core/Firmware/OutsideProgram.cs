using System.ComponentModel;
using System.Diagnostics;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Firmware;

/// <summary>Runs one of the C toolchain's programs to its end.</summary>
/// <param name="Succeeded">Whether it exited with 0.</param>
/// <param name="Output">What it printed.</param>
/// <param name="Errors">What it complained of.</param>
internal sealed record OutsideProgram(bool Succeeded, string Output, string Errors)
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(2);

    /// <summary>With all three streams redirected; null when there is no such program, or it may not be run.</summary>
    public static Process? Start(string program, IEnumerable<string> arguments, string? temporaryFolder = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A program that is killed leaves its temporary files, so they must be where the caller will delete them.
        if (temporaryFolder is not null)
            start.Environment["TMPDIR"] = temporaryFolder;
        try
        {
            return Process.Start(start);
        }
        catch (Win32Exception refusal) when (!Shortage.IsOfMemory(refusal))
        {
            return null;
        }
    }

    /// <summary>Null when it could not be started.</summary>
    public static OutsideProgram? Run(
        string program, IEnumerable<string> arguments, CancellationToken cancellation, string? temporaryFolder = null)
    {
        using Process? process = Start(program, arguments, temporaryFolder);
        if (process is null)
            return null;
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(TimeLimit);
        using CancellationTokenRegistration kill = limit.Token.Register(() => process.Kill(entireProcessTree: true));
        Task<string> errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        cancellation.ThrowIfCancellationRequested();
        return new OutsideProgram(process.ExitCode == 0, output, errors.GetAwaiter().GetResult());
    }
}
