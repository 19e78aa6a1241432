using static System.FormattableString;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>Counts the lines of a log that are not traffic, and keeps a few to show. Those with numbers in them are shown first.</summary>
internal sealed class SkippedLines
{
    private const int Shown = 3;

    private readonly List<(SourceLine Line, string? Kind)> withNumbers = [];
    private readonly List<SourceLine> others = [];
    private long count;

    public string? Note
    {
        get
        {
            IEnumerable<string> examples = withNumbers.Select(each => each.Line).Concat(others).Take(Shown).OrderBy(line => line.Number)
                .Select(line => Invariant($"line {line.Number} {new LogWord(line.Text.Trim(), 0).Quoted}"));
            return count switch
            {
                0 => null,
                <= Shown => $"Skipped as not bus traffic: {string.Join(", ", examples)}.",
                _ => Invariant($"{count} lines were skipped as not bus traffic, such as {string.Join(", ", examples)}."),
            };
        }
    }

    /// <param name="line">The line.</param>
    /// <param name="kind">What lines of its form have in common, if it has numbers.</param>
    public void Add(SourceLine line, string? kind = null)
    {
        count++;
        if (kind is not null && withNumbers.Count < Shown && !withNumbers.Exists(each => each.Kind == kind))
            withNumbers.Add((line, kind));
        else if (others.Count < Shown)
            others.Add(line);
    }
}
