using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>What the rows above the data say about a column.</summary>
internal sealed class CsvHeading
{
    private static readonly char[] WordGaps = [' ', '_', '[', ']', '(', ')', '<', '>', '/', ',', '\u3010', '\u3011'];

    private readonly string[] words, unitWords;

    /// <param name="name">From the row of names, or empty.</param>
    /// <param name="unit">From the row of units, or empty.</param>
    public CsvHeading(string name, string unit)
    {
        (Name, Unit, words, unitWords) = (name, unit, WordsOf(name), WordsOf(unit));
        string[] units = [.. unitWords.Take(1), .. words.Length > 1 || words is [{ Length: > 1 }] ? words[^1..] : []];
        TimePower = units.Select(word => TimeUnit.PowerOf(word)).FirstOrDefault(power => power is not null);
        VoltsPer = units.Select(VoltsPerWord).FirstOrDefault(volts => volts is not null);
        Radix = RadixOfWord(unitWords.FirstOrDefault() ?? (name.EndsWith(']') || name.EndsWith(')') ? words.LastOrDefault() : null));
        Lines = VoltsPer is null ? LineRange.In(Radix is null ? name : Stem) : null;
    }

    public string Name { get; }

    public string Unit { get; }

    /// <summary>Its unit of time, as a power of ten of picoseconds.</summary>
    public int? TimePower { get; }

    public double? VoltsPer { get; }

    /// <summary>What a heading such as <c>Data[Hex]</c> says that its numbers are written in.</summary>
    public int? Radix { get; }

    public LineRange? Lines { get; }

    /// <summary>The name without a radix in brackets after it.</summary>
    public string Stem => Radix is not null && Name.LastIndexOfAny(['[', '(']) is > 0 and int open ? Name[..open].TrimEnd() : Name;

    /// <summary>Whether the name itself says time, whatever the column holds.</summary>
    public bool SaysTime => words is ["time" or "times" or "timestamp" or "zeit" or "temps" or "tiempo" or "\u65f6\u95f4", ..]
        && (words.Length == 1 || TimePower is not null);

    public bool HintsAtTime => TimePower is not null || words is ["t" or "x" or "x-axis"]
        || words.Any(word => word.Contains("time", StringComparison.Ordinal));

    public bool CountsSamples => words.Concat(unitWords).Any(word => word is "sample" or "samples" or "sequence" or "index");

    /// <summary>Whether something in brackets after the name is no unit that is known.</summary>
    public bool HasStrangeUnit => TimePower is null && !CountsSamples && words.Length > 1 && Name.AsSpan().ContainsAny('[', '(');

    /// <summary>Whether a cell is what a row of units would hold. sigrok gives <c>logic</c> as a unit.</summary>
    public static bool IsUnit(string cell) => WordsOf(cell) switch
    {
        [] or ["logic" or "value" or "level" or "bit" or "-" or "samples"] or ["v", "dc"] => true,
        [string word] => IsTimeUnit(word) || VoltsPerWord(word) is not null || RadixOfWord(word) is not null,
        _ => false,
    };

    public static bool IsTimeUnit(string cell) =>
        WordsOf(cell) is [string word] && (word == "sequence" || TimeUnit.PowerOf(word) is not null);

    public bool IsNamed(string word) => words is [string only] && only == word;

    private static int? RadixOfWord(string? word) => word switch
    {
        "hex" or "hexadecimal" => 16,
        "dec" or "decimal" => 10,
        "bin" or "binary" => 2,
        _ => null,
    };

    private static double? VoltsPerWord(string word) => word switch
    {
        "v" or "volt" or "volts" => 1,
        "mv" or "millivolts" => 1e-3,
        _ => null,
    };

    private static string[] WordsOf(string cell) =>
        string.Concat(cell.Select(c => (char)TextDecoding.Plain(c))).ToLowerInvariant()
            .Split(WordGaps, StringSplitOptions.RemoveEmptyEntries);
}
