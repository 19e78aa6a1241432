using System.Globalization;

namespace Htm16xx.Sim.Captures.Logs.Printed;

/// <summary>What the words at one place in lines of one kind look like, taken together.</summary>
internal sealed class Column(IEnumerable<LogWord> words)
{
    private const int MostChips = 8;

    private readonly LogWord[] words = [.. words];

    /// <summary>Null unless all are decimal.</summary>
    private double[]? Values => field ??= words.All(word => word.IsAllDigits) ? Array.ConvertAll(words, ValueOf) : null;

    public bool IsConstant => words.All(word => word.Text == words[0].Text);

    /// <summary>The first word that differs from those before, unless more differ than there could be chips.</summary>
    public LogWord? SecondOfFew => words.DistinctBy(word => word.Text).Take(MostChips + 1).ToArray() is { Length: > 1 and <= MostChips } few
        && few.Length < words.Length ? few[1] : null;

    /// <summary>A counter or a clock, which may start over now and then.</summary>
    public bool Rises => Values is { } values && Steps(values).Count(step => step < 0) <= values.Length / 8;

    /// <summary>Goes up by one, or starts over.</summary>
    public bool Counts => Values is { Length: > 1 } values && Steps(values).Contains(1)
        && values.Skip(1).Zip(Steps(values)).All(next => next.Second == 1 || next.First <= 1);

    /// <summary>Decimal, and too large for a byte even if it were hex or binary.</summary>
    public bool OutgrowsBytes => Values is not null
        && words.Any(word => ValueOf(word) > byte.MaxValue && !Notation.Allowed(default).Any(each => each.Read([word]) is [_]));

    public static double ValueOf(LogWord word) => double.Parse(word.Text, CultureInfo.InvariantCulture);

    /// <summary>Whether each word is the given number, in some radix.</summary>
    public bool Gives(IEnumerable<int> numbers) => Enum.GetValues<Radix>().Any(radix =>
        words.Zip(numbers).All(pair => new Notation(radix, IsWide: true).First(pair.First) == pair.Second));

    /// <summary>Whether this only repeats another column in another radix, as in <c>C0 (192)</c>.</summary>
    public bool Echoes(Column other) => words.Zip(other.words).Any(pair => pair.First.Text != pair.Second.Text)
        && Enum.GetValues<Radix>().Any(radix => Gives(other.words.Select(word => new Notation(radix, IsWide: true).First(word) ?? -1)));

    /// <summary>Whether most words open with a byte that passes a test, in one of some notations.</summary>
    public bool Mostly(IEnumerable<Notation> notations, Func<byte, bool> test, double share) =>
        notations.Any(notation => words.Count(word => notation.First(word) is byte value && test(value)) >= share * words.Length);

    private static IEnumerable<double> Steps(double[] values) => values.Skip(1).Zip(values, (next, last) => next - last);
}
