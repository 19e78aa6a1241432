using System.CommandLine;

namespace Htm16xx.Sim.Cli.Platform;

/// <summary>Expands <c>*</c> and <c>?</c> in paths as a Unix shell does. A word that matches nothing stays as it is.</summary>
internal static class Wildcards
{
    private static readonly EnumerationOptions Listing = new();

    /// <summary>An option's value is never expanded: the shell has dropped the quotes that would say whether it is a pattern.</summary>
    public static string[] Expand(string[] args, Command root)
    {
        HashSet<string> takeValues = [.. root.Subcommands.SelectMany(command => command.Options)
            .Where(option => option.ValueType != typeof(bool)).SelectMany(option => option.Aliases.Append(option.Name))];
        bool IsPath(int index) => args[index] is not (['-' or '[', ..] or "/?") && (index == 0 || !takeValues.Contains(args[index - 1]));
        return [.. args.SelectMany((word, index) => IsPath(index) && Matches(word) is [_, ..] found ? found : [word])];
    }

    private static string[] Matches(string pattern)
    {
        // The question mark of \\?\C:\ belongs to the root.
        if (!pattern.AsSpan(Path.GetPathRoot(pattern.AsSpan()).Length).ContainsAny('*', '?'))
            return Path.Exists(pattern) ? [pattern] : [];
        string parent = Path.GetDirectoryName(pattern) ?? "";
        string[] folders = parent == "" ? [""] : [.. Matches(parent).Where(Directory.Exists)];
        return [.. folders.SelectMany(folder => In(folder, Path.GetFileName(pattern)))];
    }

    private static IEnumerable<string> In(string folder, string name) => name is "" or "." or ".."
        ? [Path.Join(folder, name)]
        : Directory.GetFileSystemEntries(folder == "" ? "." : folder, name, Listing)
            .Select(entry => Path.Join(folder, Path.GetFileName(entry))).Order(StringComparer.Ordinal);
}
