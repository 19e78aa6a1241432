using System.Text.RegularExpressions;
using Htm16xx.Sim.Cli;
using Htm16xx.Sim.Tests.Firmware;

namespace Htm16xx.Sim.Tests.Docs;

/// <summary>Runs each page's <c>console</c> blocks. They change the current folder, so no other test runs beside them.</summary>
[Collection(nameof(ConsoleBlockTests))]
[CollectionDefinition(nameof(ConsoleBlockTests), DisableParallelization = true)]
public sealed class ConsoleBlockTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string formerFolder = Environment.CurrentDirectory;

    public static TheoryData<string> Pages =>
        [.. DocsTests.Pages.Select(row => row.Data).Where(page => DocsTests.Blocks(page, "console").Any())];

    public void Dispose()
    {
        Environment.CurrentDirectory = formerFolder;
        scratch.Dispose();
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Commands_print_what_the_page_shows(string page)
    {
        foreach (string folder in new[] { "examples", "vectors" })
            scratch.CopyIn(Path.Combine(Outside.Repository, folder), folder);
        Environment.CurrentDirectory = scratch.Folder;

        foreach (string session in DocsTests.Blocks(page, "console").SelectMany(block => ("\n" + block).Split("\n$ ").Skip(1)))
        {
            // The script finds Arduino's core already compiled.
            if (session.Contains("examples/arduino", StringComparison.Ordinal))
                scratch.CopyIn(Avr.Sketch("core-uno"), "out/core-uno");
            string[] lines = session.TrimEnd('\n').Split('\n');
            string printed = Run(lines[0]);
            string pattern = string.Concat(lines.Skip(1).Select(line => line == "..." ? @"(.*\n)*?" : Regex.Escape(line) + @" *\n"));
            Assert.True(Regex.IsMatch(printed, $@"\A{pattern}\s*\z"), $"$ {session}\n--- but it printed:\n{printed}");
        }
    }

    // A tool that is not precompiled takes most of a second to start, so a line that needs no shell runs in this process.
    private static string Run(string line)
    {
        if (Outside.IsToolPublished || !Regex.IsMatch(line, @"^htm16xx [\w ./:,@=-]+$"))
        {
            string tools = Path.GetDirectoryName(Outside.Tool);
            return Outside.Run("bash", "-c", $"PATH='{tools}':$PATH; export COLUMNS=100; exec 2>&1; {line}").Out;
        }

        using var both = new StringWriter { NewLine = "\n" };
        Tool.Run(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..], new Terminal(both, both, Stream.Null));
        return both.ToString().Replace(Path.DirectorySeparatorChar, '/');
    }
}
