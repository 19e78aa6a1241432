using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Vectors;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>One vector's outcome: a result, or the reason that it could not run.</summary>
internal sealed record TestCase(string Path, TimeSpan Took, VectorResult? Result, string? Error = null)
{
    public bool HasFailed => Result is { Failures.Count: > 0 };
}

/// <summary>The results of <c>test</c>, for people.</summary>
internal static class TestReport
{
    public static void WriteCase(this Terminal terminal, TestCase test, string checkedThing)
    {
        if (test.Result is not VectorResult result)
        {
            terminal.Out.WriteLine($"{terminal.Red("ERROR")} {Ink.Safe(test.Path)}");
            terminal.Out.Flush();
            terminal.Error.WriteLine("htm16xx: " + string.Join('\n', test.Error!.Split('\n').Select(Ink.Safe)));
            return;
        }

        terminal.Out.WriteLine(test.HasFailed
            ? $"{terminal.Red("FAIL")}  {Ink.Safe(test.Path)}"
            : $"{terminal.Green("pass")}  {Ink.Safe(test.Path)} ({Annotation.Count(result.Checks, checkedThing)})");
        foreach (Failure failure in result.Failures)
            terminal.WriteFailure(test.Path, failure);
        foreach (string note in result.Notes)
            terminal.Out.WriteLine(Ink.Safe($"  note: {note}"));
    }

    public static string Headline(string path, Failure failure) =>
        Ink.Safe($"{path}:{failure.Line}: {failure.Mismatch.Subject} {failure.When}");

    public static void WriteFailure(this Terminal terminal, string path, Failure failure)
    {
        terminal.Out.WriteLine(terminal.Bold(Headline(path, failure)));
        WriteSide("expected", failure.Mismatch.Expected, failure.Mismatch.Panels?.Expected);
        WriteSide("actual", failure.Mismatch.Actual, failure.Mismatch.Panels?.Actual);

        void WriteSide(string label, string text, Panel? panel)
        {
            string indent = new(' ', 12);
            terminal.Out.WriteLine($"  {label + ":",-10}{string.Join('\n' + indent, text.Split('\n').Select(Ink.Safe))}");
            if (panel is not null)
                terminal.WriteDrawing(panel, indent);
        }
    }

    public static void WriteTotals(this Terminal terminal, IReadOnlyList<TestCase> tests)
    {
        int failed = tests.Count(test => test.HasFailed), broken = tests.Count(test => test.Result is null);
        string totals = $"{tests.Count - failed - broken} passed, {failed} failed" + (broken > 0 ? $", {broken} could not run" : "");
        terminal.Out.WriteLine($"\n{(failed + broken == 0 ? terminal.Green("PASS") : terminal.Red("FAIL"))}: {totals}");
    }
}
