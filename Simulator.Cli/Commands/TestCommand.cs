using System.CommandLine;
using System.CommandLine.Parsing;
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
    private readonly ForceFlag force;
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
        force = new ForceFlag(this);
        capture = Declare<string?>("--capture", "Hold this capture or firmware against the vector.", "CAPTURE");
        input = new RunFlags(this, takesInput: false);
    }

    /// <summary>An earlier run's report must not be taken for this one's.</summary>
    public override void OnCouldNotRun(ParseResult args, string cause)
    {
        // The words are taken as they stand, because the command line may not have parsed.
        string[] words = [.. args.Tokens.Where(token => token.Type == TokenType.Argument).Select(token => token.Value)];
        foreach (string report in args.GetResult(junit)?.Tokens.Select(token => token.Value).Where(File.Exists) ?? [])
        {
            if (words.Count(word => word == report) > 1)
                continue;
            try
            {
                using var file = new OutputFile(report, OutputKind.JUnit, words.Where(word => word != report && IsThere(word)));
                JUnitReport.Write(file.Stream, [new TestCase("htm16xx test", TimeSpan.Zero, null, Flags.Spell(cause))]);
                file.Commit();
            }
            catch (InputException)
            {
                // It is no report of ours, or cannot be written. The user is about to hear of the first fault.
            }
        }
    }

    protected override int Execute(ParseResult args)
    {
        // Stands if the run is interrupted or killed.
        OnCouldNotRun(args, "the run did not finish.");
        RunOptions options = input.Options(args, Terminal);
        string? capturePath = args.GetValue(capture);
        List<TestCase> tests = [];
        List<string> inputs = capturePath is null ? [] : [capturePath];
        RefuseStrayOption(args.GetRequiredValue(paths));

        // Tried first, because '--junit *.vec' leaves one vector out of the run.
        string? report = args.GetValue(junit);
        if (report is not null)
            force.Open(args, report, OutputKind.JUnit, args.GetRequiredValue(paths).Concat(inputs).Where(IsThere)).Dispose();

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
            using OutputFile file = force.Open(args, report, OutputKind.JUnit, inputs.Where(IsThere));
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
            Report(new TestCase(file, Stopwatch.GetElapsedTime(started), result with { Notes = [.. result.Notes.Select(Flags.Spell)] }),
                countsDisplays: capturePath is not null && vector.Setup.Firmware is null);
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

        void Report(TestCase test, bool countsDisplays = false)
        {
            tests.Add(test);
            Terminal.WriteCase(test, countsDisplays ? "display" : "expectation");
        }
    }

    private static bool IsThere(string input) => input == "-" || Path.Exists(input);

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
