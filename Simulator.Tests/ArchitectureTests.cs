using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using ArchUnitNET.xUnitV3;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace Htm16xx.Sim.Tests;

public class ArchitectureTests
{
    private const string Root = "Htm16xx.Sim";

    private static readonly string Library = Path.Combine(Outside.Repository, "Simulator.Core");
    private static readonly Architecture Code = new ArchLoader().LoadAssembly(typeof(VirtualChip).Assembly).Build();

    // The table in the docs is the rule: a folder uses only those above it.
    private static readonly string[] Folders =
    [
        .. Regex.Matches(File.ReadAllText(Path.Combine(Outside.Repository, "docs", "architecture.md")), @"^\| `([A-Z][a-z]+)` \|",
            RegexOptions.Multiline).Select(row => row.Groups[1].Value),
    ];

    private static readonly string[] Files =
        [.. Folders.SelectMany(folder => Directory.GetFiles(Path.Combine(Library, folder), "*.cs", SearchOption.AllDirectories))];

    // Public types are in the root namespace, so their files say where they are.
    private static readonly ILookup<string, string> FolderOfFile =
        Files.ToLookup(Path.GetFileNameWithoutExtension, file => FoldersOf(file)[0]);

    [Fact]
    public void The_docs_list_every_folder() =>
        Directory.GetDirectories(Library).Select(Path.GetFileName).Except(["bin", "obj"]).Should().BeEquivalentTo(Folders);

    [Fact]
    public void A_folder_uses_only_those_above_it_so_there_is_no_cycle()
    {
        ILookup<string, IType> types = Code.Types.ToLookup(FolderOf);
        for (int index = 0; index < Folders.Length - 1; index++)
        {
            Types().That().Are(types[Folders[index]])
                .Should().NotDependOnAny(Folders[(index + 1)..].SelectMany(folder => types[folder]))
                .Because($"{Folders[index]} may use only the folders above it in docs/architecture.md")
                .Check(Code);
        }
    }

    [Fact]
    public void A_namespace_is_that_of_its_folder_unless_its_types_are_public() => Files.Should().OnlyContain(file =>
        File.ReadAllText(file).Contains(File.ReadAllText(file).Contains("\npublic ")
            ? $"namespace {Root};"
            : $"namespace {Root}.{string.Join('.', FoldersOf(file))};"));

    [Fact]
    public void The_librarys_messages_name_no_flag()
    {
        // Example commands, and comments in the files that the tool writes, are for the tool's users, and are no messages.
        IEnumerable<string> lines = Files.SelectMany(File.ReadLines).Where(line => !Regex.IsMatch(line, @"^\s*(""?# |Example = )"));

        lines.Where(line => Regex.IsMatch(line, @"""[^""]*(?<![\w(-])--(chip|board|stb|clk|dio|vdd|press|power-on|sample-rate|force)\b"))
            .Should().BeEmpty();
    }

    private static string[] FoldersOf(string file) => Path.GetRelativePath(Library, file).Split(Path.DirectorySeparatorChar)[..^1];

    // Null for the types that the compiler adds.
    private static string FolderOf(IType type)
    {
        if (!type.FullName.StartsWith(Root + ".", StringComparison.Ordinal))
            return null;
        string first = type.FullName[(Root.Length + 1)..].Split('.', '+', '/')[0];
        return Folders.Contains(first) ? first : FolderOfFile[first].Single();
    }
}
