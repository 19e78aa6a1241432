using System.Diagnostics;

namespace Htm16xx.Sim.Tests.Support;

/// <summary>The corpus and outside programs. A test that needs an absent one is skipped with the reason.</summary>
internal static class Outside
{
    public static string Repository { get; } = FindRepository();

    public static string Corpus(string relativePath)
    {
        string root = Environment.GetEnvironmentVariable("HTM16XX_CORPUS");
        Assert.SkipWhen(string.IsNullOrEmpty(root) || !Directory.Exists(Path.Combine(Repository, root)),
            "HTM16XX_CORPUS does not name the corpus folder.");
        return Path.Combine(Repository, root, relativePath);
    }

    public static string Find(string program)
    {
        string found = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);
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

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Htm16xx.Sim.sln")))
            folder = folder.Parent;
        return folder.FullName;
    }
}
