using System.CommandLine;

namespace Htm16xx.Sim.Cli.Platform;

/// <summary>
/// Expands <c>*</c> and <c>?</c> in paths as a Unix shell does, and <c>**</c> to any depth of folders, as MSBuild does. A word that matches
/// nothing stays as it is.
/// </summary>
internal static class Wildcards
{
    private const string AnyDepth = "**";

    private static readonly EnumerationOptions Listing = new();

    // A link may lead back up.
    private static readonly EnumerationOptions WithoutLinks = new()
    {
        AttributesToSkip = Listing.AttributesToSkip | FileAttributes.ReparsePoint,
    };

    /// <summary>An option's value is never expanded: the shell has dropped the quotes that would say whether it is a pattern.</summary>
    public static string[] Expand(string[] args, Command root)
    {
        HashSet<string> takeValues = [.. root.Subcommands.SelectMany(command => command.Options)
            .Where(option => option.ValueType != typeof(bool)).SelectMany(option => option.Aliases.Append(option.Name))];
        bool IsPath(int index) => args[index] is not (['-' or '[', ..] or "/?") && (index == 0 || !takeValues.Contains(args[index - 1]));
        return [.. args.SelectMany((word, index) => IsPath(index) && Matches(word) is [_, ..] found ? found : [word])];
    }

    private static string[] Matches(string pattern, bool isFolder = false)
    {
        // The question mark of \\?\C:\ belongs to the root.
        if (!pattern.AsSpan(Path.GetPathRoot(pattern.AsSpan()).Length).ContainsAny('*', '?'))
            return Path.Exists(pattern) ? [pattern] : [];
        string parent = Path.GetDirectoryName(pattern) ?? "";
        string[] folders = parent == ""
            ? [""]
            : [.. Matches(parent, isFolder: true).Where(folder => folder == "" || Directory.Exists(folder))];
        string name = Path.GetFileName(pattern);
        return [.. folders.SelectMany(folder => name == AnyDepth && isFolder ? AndBelow(folder) : In(folder, name, Listing))];
    }

    private static IEnumerable<string> AndBelow(string folder) =>
        In(folder, "*", WithoutLinks).Where(Directory.Exists).SelectMany(AndBelow).Prepend(folder);

    private static IEnumerable<string> In(string folder, string name, EnumerationOptions listing) => name is "" or "." or ".."
        ? [Path.Join(folder, name)]
        : Directory.GetFileSystemEntries(folder == "" ? "." : folder, name, listing)
            .Select(entry => Path.Join(folder, Path.GetFileName(entry))).Order(StringComparer.Ordinal);
}
