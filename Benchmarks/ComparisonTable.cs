namespace Htm16xx.Sim.Benchmarks;

/// <summary>What was measured for one row of the comparison.</summary>
/// <param name="Milliseconds">Of htm16xx.</param>
/// <param name="Against">What it is held against.</param>
/// <param name="Ratio">How the two compare.</param>
/// <param name="Megabytes">Its peak memory; null where it was no process of its own.</param>
/// <param name="Targets">Each in words, and whether it is met.</param>
internal sealed record Measured(double Milliseconds, string Against, string Ratio, double? Megabytes, (string Text, bool IsMet)[] Targets);

/// <summary>Prints the rows that were asked for as Markdown, each as soon as it is measured.</summary>
internal sealed class ComparisonTable
{
    private readonly List<string> wanted = [];
    private readonly List<string> skipped = [];

    /// <param name="words">A row is run if its name holds any of them, and none that follows a <c>--skip</c>.</param>
    public ComparisonTable(IEnumerable<string> words)
    {
        bool skips = false;
        foreach (string word in words)
        {
            if (word != "--skip")
                (skips ? skipped : wanted).Add(word);
            skips = word == "--skip";
        }
    }

    public int Rows { get; private set; }

    public void Add(string name, Func<Measured> measure)
    {
        if (skipped.Any(IsInName) || (wanted.Count > 0 && !wanted.Any(IsInName)))
            return;
        if (Rows++ == 0)
            Console.WriteLine("| what | htm16xx | against | ratio | peak memory | target |\n| --- | --- | --- | --- | --- | --- |");
        Measured row = measure();
        string memory = row.Megabytes is null ? "" : $"{row.Megabytes:0} MB";
        string targets = string.Join("; ", row.Targets.Select(target => $"{target.Text}: {(target.IsMet ? "met" : "**missed**")}"));
        Console.WriteLine($"| {name} | {row.Milliseconds:0} ms | {row.Against} | {row.Ratio} | {memory} | {targets} |");

        bool IsInName(string word) => name.Replace("`", "", StringComparison.Ordinal).Contains(word, StringComparison.OrdinalIgnoreCase);
    }
}
