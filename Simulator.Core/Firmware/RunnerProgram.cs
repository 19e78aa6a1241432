using System.IO.Hashing;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Text;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Firmware;

/// <summary>
/// The runner's executable. simavr is under the GPL, so only the runner's own source is shipped. It is compiled against the user's
/// libsimavr on first use, and kept in the user's cache.
/// </summary>
internal sealed class RunnerProgram : IDisposable
{
    private const string ResourcePrefix = "Runner/";
    private const string Install = "On Debian and Ubuntu: apt-get install libsimavr-dev gcc libc6-dev";
    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private static readonly string[] UsualPrefixes = ["/usr", "/usr/local", "/opt/homebrew"];
    private static readonly string[] ShortageWords =
        ["No space left", "File too large", "File size limit", "out of memory", "Cannot allocate memory", "failed to map segment"];

    private readonly string? temporaryFolder;

    private RunnerProgram(string path, string? temporaryFolder)
    {
        Location = path;
        this.temporaryFolder = temporaryFolder;
    }

    public string Location { get; }

    /// <summary>Finds it in the cache, or builds it.</summary>
    public static RunnerProgram For(Target target, CancellationToken cancellation)
    {
        if (target.Options.Runner is string given)
            return new RunnerProgram(given, null);
        if (OperatingSystem.IsWindows())
            throw InputException.In(target.Image.Path, $"running firmware needs simavr, so on Windows use WSL. {Install}");

        string? cache = PrivateCache();
        string folder = cache ?? TemporarySpace.NewFolder(target.Image.Path).FullName;
        var program = new RunnerProgram(Path.Combine(folder, $"runner-{Fingerprint()}"), cache is null ? folder : null);
        try
        {
            if (!File.Exists(program.Location))
                program.Build(target.Image.Path, cancellation);
            return program;
        }
        catch
        {
            program.Dispose();
            throw;
        }
    }

    /// <summary>Drops a cached program that would not start, so that the next run builds it again.</summary>
    public void Forget() => File.Delete(Location);

    public void Dispose()
    {
        if (temporaryFolder is not null && Directory.Exists(temporaryFolder))
            Directory.Delete(temporaryFolder, recursive: true);
    }

    // Null unless the folder is one in which nobody else could have put a program.
    [UnsupportedOSPlatform("windows")]
    private static string? PrivateCache()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string root = Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is ['/', ..] set ? set : Path.Combine(home, ".cache");
        try
        {
            if (!Path.IsPathRooted(root))
                return null;
            DirectoryInfo folder = Directory.CreateDirectory(Path.Combine(root, "htm16xx"), Private);
            if (folder.LinkTarget is not null || (folder.UnixFileMode & (UnixFileMode.GroupWrite | UnixFileMode.OtherWrite)) != 0)
                return null;

            if (Environment.IsPrivilegedProcess && !IsRoots(folder.FullName))
                return null;

            // For anyone but root, this fails on a folder that is another user's. It also fails on a read-only disk.
            File.SetUnixFileMode(folder.FullName, Private);
            return folder.FullName;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    // .NET does not tell who owns a file.
    private static bool IsRoots(string folder) =>
        OutsideProgram.Run("find", [folder, "-maxdepth", "0", "-user", "0"], CancellationToken.None) is { Output.Length: > 0 };

    private static IEnumerable<(string Name, byte[] Content)> Sources()
    {
        Assembly library = typeof(RunnerProgram).Assembly;
        foreach (string name in library.GetManifestResourceNames().Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal)))
        {
            using Stream stream = library.GetManifestResourceStream(name)!;
            var content = new byte[stream.Length];
            stream.ReadExactly(content);
            yield return (name[ResourcePrefix.Length..], content);
        }
    }

    private static string[] WordsOf(string variable) =>
        Environment.GetEnvironmentVariable(variable)?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];

    // The runner reaches into simavr's structures, so another simavr needs another build.
    private static string Fingerprint()
    {
        var hash = new XxHash64();
        foreach ((_, byte[] content) in Sources())
            hash.Append(content);
        IEnumerable<string> headers = UsualPrefixes.Select(prefix => $"{File.GetLastWriteTimeUtc($"{prefix}/include/simavr/sim_avr.h"):O}");
        hash.Append(Encoding.UTF8.GetBytes(
            string.Join(' ', [$"{RuntimeInformation.OSArchitecture}", .. WordsOf("CFLAGS"), .. WordsOf("LDFLAGS"), .. headers])));
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    private static InputException Refusal(string firmware, OutsideProgram? compiler)
    {
        if (compiler is null)
            return InputException.In(firmware, $"running firmware needs simavr and a C compiler, and no compiler was found. {Install}");
        if (compiler.Errors.Contains("simavr/sim_avr.h", StringComparison.Ordinal)
            || compiler.Errors.Contains("-lsimavr", StringComparison.Ordinal))
        {
            return InputException.In(firmware, $"running firmware needs simavr's library and headers, which were not found. {Install}");
        }

        string[] lines = compiler.Errors.Split('\n');
        if (lines.FirstOrDefault(line => ShortageWords.Any(words => line.Contains(words, StringComparison.OrdinalIgnoreCase))) is { } lack)
        {
            return InputException.In(firmware, $"the compiler ran out of memory or disk for the program that runs firmware: {lack.Trim()}. "
                + "It is needed only once: run this without limits, and with room in the cache.");
        }

        string cause = lines.FirstOrDefault(line => line.Contains("error", StringComparison.Ordinal)) ?? lines[0];
        return InputException.In(firmware, $"the program that runs firmware would not compile: {cause} {Install}");
    }

    // It is built aside and moved in whole, so that two runs at once cannot see half of it.
    private void Build(string firmware, CancellationToken cancellation)
    {
        string work = Directory.CreateDirectory($"{Location}.{Path.GetRandomFileName()}").FullName;
        try
        {
            foreach ((string name, byte[] content) in Sources())
                File.WriteAllBytes(Path.Combine(work, name), content);
            string built = Path.Combine(work, "runner");
            string[] sources = Directory.GetFiles(work, "*.c");
            string[] arguments = ["-std=gnu11", "-O2", .. WordsOf("CFLAGS"), "-o", built, .. sources, .. WordsOf("LDFLAGS"), "-lsimavr"];
            string[][] compilers = WordsOf("CC") is [_, ..] chosen ? [chosen] : [["cc"], ["gcc"], ["clang"]];
            OutsideProgram? result = compilers
                .Select(words => OutsideProgram.Run(words[0], [.. words[1..], .. arguments], cancellation, temporaryFolder: work))
                .FirstOrDefault(each => each is not null);
            if (result is not { Succeeded: true })
                throw Refusal(firmware, result);
            File.Move(built, Location, overwrite: true);
        }
        catch (Exception e) when (Shortage.IsFailedWrite(e))
        {
            throw InputException.In(firmware, $"the program that runs firmware cannot be built in {Path.GetDirectoryName(Location)}: "
                + $"{Shortage.WhyNotWritten(e)}. Make room for it, or name another folder in XDG_CACHE_HOME.");
        }
        finally
        {
            Directory.Delete(work, recursive: true);
        }
    }
}
