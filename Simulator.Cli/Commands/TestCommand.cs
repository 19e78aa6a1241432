using System.CommandLine;
using System.Diagnostics;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Vectors;

namespace Htm16xx.Sim.Cli.Commands;

internal sealed class TestCommand : ToolCommand
{
    private readonly Argument<string[]> paths;
    private readonly Option<string?> junit, capture;
    private readonly RunFlags input;

    public TestCommand(Terminal terminal)
        : base(terminal, "test", "Run golden vectors, or hold a new capture against one.",
            "htm16xx test vectors",
            "htm16xx test tests/display tests/keys.vec --junit results.xml",
            "htm16xx test golden.vec --capture new.sr")
    {
        paths = DeclareArgument<string[]>("PATH", "Vector files, and folders to search for .vec files.");
        paths.Arity = ArgumentArity.OneOrMore;
        junit = Declare<string?>("--junit", "Also write the results as JUnit XML.", "FILE");
        capture = Declare<string?>("--capture", "Check this capture's displays and findings against the vector's.", "CAPTURE");
        input = new RunFlags(this, takesInput: false);
    }

    protected override int Execute(ParseResult args)
    {
        RunOptions options = input.Options(args, Terminal);
        string? capturePath = args.GetValue(capture);
        List<TestCase> tests = [];
        List<string> inputs = capturePath is null ? [] : [capturePath];
        RefuseStrayOption(args.GetRequiredValue(paths));

        // Tried first, because '--junit *.vec' leaves one vector out of the run.
        string? report = args.GetValue(junit);
        if (report is not null)
            new OutputFile(report, OutputKind.JUnit, args.GetRequiredValue(paths).Concat(inputs).Where(Path.Exists)).Dispose();

        var seen = new HashSet<string>();
        foreach (string path in args.GetRequiredValue(paths))
        {
            IReadOnlyList<string> files = [];
            Attempt(path, () => files = VectorSearch.Find(path));
            foreach (string file in files.Where(seen.Add))
                Attempt(file, () => RunOne(file));
        }

        Terminal.WriteTotals(tests);
        if (report is not null)
        {
            using var file = new OutputFile(report, OutputKind.JUnit, inputs.Where(Path.Exists));
            JUnitReport.Write(file.Stream, tests);
            file.Commit();
        }

        return tests.Any(test => test.Result is null) ? ExitCode.CouldNotRun
            : tests.Any(test => test.HasFailed) ? ExitCode.Failed
            : ExitCode.Fine;

        void RunOne(string file)
        {
            long started = Stopwatch.GetTimestamp();
            inputs.Add(file);
            Vector vector = VectorFile.Read(file, options);
            inputs.AddRange(vector.Inputs);
            VectorResult result = capturePath is null ? VectorRun.Run(vector, options) : Compare(vector, capturePath, options);
            Report(new TestCase(file, Stopwatch.GetElapsedTime(started), result with { Notes = [.. result.Notes.Select(Flags.Spell)] }));
        }

        void Attempt(string path, Action action)
        {
            try
            {
                action();
            }
            catch (InputException e)
            {
                Report(new TestCase(path, TimeSpan.Zero, null, Flags.Spell(e.Message)));
            }
        }

        void Report(TestCase test)
        {
            tests.Add(test);
            Terminal.WriteCase(test, capturePath is null ? "expectation" : "display");
        }
    }

    // Any number of paths is allowed, so the parser takes a misspelt option for one.
    private void RefuseStrayOption(string[] words)
    {
        if (words.FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(word)) is string stray)
            throw new InputException(Usage.Stray(this, stray));
    }

    private VectorResult Compare(Vector vector, string path, RunOptions options) => GoldenCheck.Against(vector, path, options, run =>
    {
        Terminal.Play(run);
        Terminal.WriteNotesAside(run);
    });
}
