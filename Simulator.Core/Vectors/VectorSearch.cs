using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Vectors;

/// <summary>Finds the vectors that a path stands for.</summary>
internal static class VectorSearch
{
    private static readonly EnumerationOptions Listing = new() { MatchCasing = MatchCasing.CaseInsensitive, IgnoreInaccessible = false };

    /// <summary>
    /// A file itself, or the <c>.vec</c> files in a folder and below it, in order. Hidden entries are left out. Links are followed,
    /// and a folder that can be reached in several ways is searched once.
    /// </summary>
    public static IReadOnlyList<string> Find(string path)
    {
        if (!Directory.Exists(path))
            return [path];
        try
        {
            string[] found = [.. Under(path, searched: [])];
            return found.Length > 0 ? found : throw InputException.In(path, $"holds no {VectorFile.Extension} file. Check the path.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw InputException.In(path, $"cannot be searched: {e.Message} Check its permissions.");
        }
    }

    private static IEnumerable<string> Under(string folder, HashSet<string> searched)
    {
        if (!searched.Add(FileIdentity.RealPath(folder)))
            return [];
        IEnumerable<string> files = Directory.GetFiles(folder, "*" + VectorFile.Extension, Listing).Order(StringComparer.Ordinal);
        IEnumerable<string> folders = Directory.GetDirectories(folder, "*", Listing).Order(StringComparer.Ordinal);
        return files.Concat(folders.SelectMany(inner => Under(inner, searched)));
    }
}
