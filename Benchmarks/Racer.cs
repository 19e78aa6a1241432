using System.ComponentModel;
using System.Diagnostics;

namespace Htm16xx.Sim.Benchmarks;

/// <summary>A program and its arguments.</summary>
/// <param name="Words">The program first.</param>
/// <param name="Exit">What it exits with when it has done its work.</param>
internal sealed record CommandLine(string[] Words, int Exit = 0);

/// <summary>Runs whole processes, and measures their time and memory.</summary>
/// <param name="folder">For scratch files.</param>
/// <param name="isDry">Each is timed only once.</param>
internal sealed class Racer(string folder, bool isDry)
{
    public static string OutputOf(CommandLine command)
    {
        string text = "";
        Execute(command, output => text = output.ReadToEnd());
        return text;
    }

    /// <summary>Medians, in milliseconds. The rivals take turns, so that a machine whose speed wanders treats them alike.</summary>
    public double[] Medians(int runs, params Func<double>[] rivals)
    {
        runs = isDry ? 1 : runs;
        double[][] rounds = [.. Enumerable.Range(0, runs).Select(_ => rivals.Select(rival => rival()).ToArray())];
        return [.. rivals.Select((_, index) => rounds.Select(round => round[index]).Order().ElementAt(runs / 2))];
    }

    public double[] Medians(int runs, params CommandLine[] commands) =>
        Medians(runs, [.. commands.Select(command => new Func<double>(() => Milliseconds(command)))]);

    public double PeakMegabytes(CommandLine command)
    {
        string kilobytes = Path.Combine(folder, "memory.txt");
        Milliseconds(command with { Words = ["/usr/bin/time", "--quiet", "-f", "%M", "-o", kilobytes, .. command.Words] });
        return long.Parse(File.ReadAllText(kilobytes)) * 1024 / 1e6;
    }

    // The output is read and not decoded, which would take a processor from the program.
    private static double Milliseconds(CommandLine command)
    {
        long start = Stopwatch.GetTimestamp();
        Execute(command, output => output.BaseStream.CopyTo(Stream.Null));
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    private static void Execute(CommandLine command, Action<StreamReader> read)
    {
        using Process process = Start(command.Words);
        Task<string> error = process.StandardError.ReadToEndAsync();
        read(process.StandardOutput);
        process.WaitForExit();
        if (process.ExitCode != command.Exit)
            throw new InvalidOperationException($"{string.Join(' ', command.Words)} exited with {process.ExitCode}: {error.Result}");
    }

    private static Process Start(string[] words)
    {
        try
        {
            var start = new ProcessStartInfo(words[0], words[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
            return Process.Start(start)!;
        }
        catch (Win32Exception e)
        {
            throw new InvalidOperationException($"cannot start {words[0]}. Install it, or leave its rows out with --skip.", e);
        }
    }
}
