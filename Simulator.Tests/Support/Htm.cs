using System.Text.Json;
using Htm16xx.Sim.Cli;

namespace Htm16xx.Sim.Tests.Support;

/// <summary>Runs the command line, or the public check, in this process.</summary>
internal static class Htm
{
    public static Outcome Run(params string[] args) => Piped(Stream.Null, args);

    public static CheckResult Check(string path, CheckOptions options = null) =>
        Checker.Check(path, options, TestContext.Current.CancellationToken);

    public static Outcome Piped(Stream input, params string[] args)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        int exit = Tool.Run(args, new Terminal(output, error, input));
        return new Outcome(exit, output.ToString(), error.ToString());
    }
}

internal sealed record Outcome(int Exit, string Out, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out);

    public string[] Lines => Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public override string ToString() => $"exit {Exit}\n{Out}{Error}";
}
