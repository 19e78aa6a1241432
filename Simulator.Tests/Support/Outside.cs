using System.Diagnostics;

namespace Htm16xx.Sim.Tests.Support;

/// <summary>The corpus and outside programs. A test that needs an absent one is skipped with the reason.</summary>
internal static class Outside
{
    // Tests use any other program as it is on Unix. Windows may have a bash or a gcc too, but with other paths and no signals.
    private static readonly string[] AlikeOnWindows = ["sigrok-cli", "fst2vcd", "vcd2fst", "chromium"];

    public static string Repository { get; } = FindRepository();

    /// <summary>The published tool that HTM16XX_TOOL names, or else the one built beside the tests.</summary>
    public static string Tool { get; } =
        Environment.GetEnvironmentVariable("HTM16XX_TOOL") ?? Path.Combine(AppContext.BaseDirectory, Executable("htm16xx"));

    public static bool IsToolPublished => Environment.GetEnvironmentVariable("HTM16XX_TOOL") is not null;

    public static void RequireUnix(string why) => Assert.SkipWhen(OperatingSystem.IsWindows(), $"This needs Unix: {why}");

    public static string Corpus(string relativePath)
    {
        string root = Environment.GetEnvironmentVariable("HTM16XX_CORPUS");
        Assert.SkipWhen(string.IsNullOrEmpty(root) || !Directory.Exists(Path.Combine(Repository, root)),
            "HTM16XX_CORPUS does not name the corpus folder.");
        return Path.Combine(Repository, root, relativePath);
    }

    public static string Find(string program)
    {
        if (!AlikeOnWindows.Contains(program))
            RequireUnix($"it runs {program}.");
        string found = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, Executable(program))).FirstOrDefault(File.Exists);
        Assert.SkipWhen(found is null, $"{program} is not installed.");
        return found;
    }

    public static Outcome Run(string program, params string[] args)
    {
        var start = new ProcessStartInfo(Path.IsPathRooted(program) ? program : Find(program), args)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start);
        var error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Outcome(process.ExitCode, output, error.Result);
    }

    private static string Executable(string name) => OperatingSystem.IsWindows() ? name + ".exe" : name;

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Htm16xx.Sim.sln")))
            folder = folder.Parent;
        return folder.FullName;
    }
}
