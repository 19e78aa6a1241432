namespace Htm16xx.Sim.Tests.Compatibility;

/// <summary>The files in FirstRelease, which its README describes.</summary>
internal static class Release
{
    private static readonly string Folder = Path.Combine(Outside.Repository, "Simulator.Tests", "Compatibility", "FirstRelease");

    public static string PathOf(string file) => Path.Combine(Folder, file);

    public static string[] Lines(string file) => File.ReadAllLines(PathOf(file));

    public static TheoryData<string> FilesIn(params string[] folders) =>
    [
        .. folders.SelectMany(folder => Directory.GetFiles(PathOf(folder), "*", SearchOption.AllDirectories))
            .Select(path => Path.GetRelativePath(Folder, path).Replace('\\', '/')).Order(),
    ];

    /// <summary>Runs a stored command line on today's tool.</summary>
    public static Outcome Run(string commandLine)
    {
        using var scratch = new Scratch();
        return Htm.Run([.. commandLine.Split(' ').Select(word => word.Split('/') switch
        {
            ["OUT", string name] => scratch.PathOf(name),
            ["inputs" or "recordings", _] => PathOf(word),
            _ => word,
        })]);
    }
}
