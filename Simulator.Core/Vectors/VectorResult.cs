namespace Htm16xx.Sim.Vectors;

/// <summary>How something differs from what was expected.</summary>
/// <param name="Subject">Such as <c>text</c>.</param>
/// <param name="Expected">In the words of a vector.</param>
/// <param name="Actual">Likewise.</param>
internal sealed record Mismatch(string Subject, string Expected, string Actual)
{
    /// <summary>The panel both ways, where a picture helps.</summary>
    public (Panel Expected, Panel Actual)? Panels { get; init; }

    public static Mismatch? Of(string subject, string expected, string actual) =>
        expected == actual ? null : new(subject, expected, actual);
}

/// <param name="Line">The vector's line.</param>
/// <param name="When">Such as <c>at 5 ms</c>.</param>
/// <param name="Mismatch">What is wrong.</param>
internal sealed record Failure(int Line, string When, Mismatch Mismatch);

/// <summary>The outcome of a vector that ran.</summary>
/// <param name="Checks">How many expectations, or displays of a capture, were checked.</param>
/// <param name="Failures">The first of them.</param>
/// <param name="Notes">What the user should know even of a pass.</param>
internal sealed record VectorResult(int Checks, IReadOnlyList<Failure> Failures, IReadOnlyList<string> Notes);
