using System.ComponentModel;
using System.Diagnostics;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Opening;

/// <summary>Turns an FST waveform into VCD with GTKWave's <c>fst2vcd</c>, which never outlives the call.</summary>
internal static class FstConverter
{
    public const string Program = "fst2vcd";

    /// <summary>A damaged file can make it loop.</summary>
    public const int MostSilentSeconds = 30;

    /// <summary>Only the folders of PATH are searched: left to itself, .NET would also run a program in the current folder.</summary>
    public static string? FindProgram(string? searchPath) => (searchPath ?? "").Split(Path.PathSeparator)
        .Where(Path.IsPathFullyQualified)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? Program + ".exe" : Program))
        .FirstOrDefault(File.Exists);

    /// <param name="name">What messages call the capture.</param>
    /// <param name="program">From <see cref="FindProgram"/>.</param>
    /// <param name="fst">The waveform. The program gets a copy, since it needs a file and may unpack it into the same folder.</param>
    /// <param name="vcd">Receives the dump.</param>
    /// <param name="cancellation">Ends the program.</param>
    public static void Convert(string name, string? program, Stream fst, Stream vcd, CancellationToken cancellation)
    {
        if (program is null)
        {
            throw InputException.In(name, $"is an FST waveform, which is read with {Program}, and that is not on the PATH. "
                + "Install GTKWave, or have the simulator dump a VCD.");
        }

        DirectoryInfo folder = TemporarySpace.NewFolder(name);
        try
        {
            string path = Path.Combine(folder.FullName, "capture.fst");
            using (FileStream copy = File.Create(path, bufferSize: 0))
                LimitedCopy.Run(name, fst, copy, cancellation);
            Run(name, program, path, vcd, cancellation);
        }
        catch (Win32Exception refusal) when (!Shortage.IsOfMemory(refusal))
        {
            throw InputException.In(name, $"is an FST waveform, and {program} could not be started: {refusal.Message} Reinstall GTKWave.");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Run(string name, string program, string path, Stream vcd, CancellationToken cancellation)
    {
        var start = new ProcessStartInfo(program, ["-f", path])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            using CancellationTokenRegistration kill = stop.Token.Register(() => process.Kill(entireProcessTree: true));
            process.StandardInput.Close();
            process.BeginErrorReadLine();
            AllowMoreTime();
            LimitedCopy.Run(name, process.StandardOutput.BaseStream, vcd, cancellation, AllowMoreTime);
            process.WaitForExit();
        }
        finally
        {
            if (!process.HasExited)
                process.Kill(entireProcessTree: true);
            process.WaitForExit();
        }

        cancellation.ThrowIfCancellationRequested();
        if (process.ExitCode != 0 || vcd.Length == 0)
        {
            string fault = stop.IsCancellationRequested ? $"wrote nothing for {MostSilentSeconds} s" : "could not read it";
            throw InputException.In(name, $"is an FST waveform, and {Program} {fault}. "
                + "It may be cut off: let the simulation finish, or have it dump a VCD.");
        }

        void AllowMoreTime() => stop.CancelAfter(TimeSpan.FromSeconds(MostSilentSeconds));
    }
}
