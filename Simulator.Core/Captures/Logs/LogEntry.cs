namespace Htm16xx.Sim.Captures.Logs;

/// <summary>The numbers of one line or one transaction of a log, before their radix and bit order are known.</summary>
/// <param name="Words">At least one.</param>
/// <param name="Stamp">When, if the log says.</param>
internal sealed record LogEntry(List<LogWord> Words, Stamp? Stamp)
{
    /// <summary>The blank lines or other text between this and the entry before; empty where a count starts over.</summary>
    public string? Break { get; init; }

    /// <summary>What a decoder saw on the other data line meanwhile, a word for each of <see cref="Words"/>.</summary>
    public List<LogWord>? Answers { get; init; }
}

/// <summary>A time in a log.</summary>
internal readonly record struct Stamp(double Value, StampUnit Unit);

internal enum StampUnit
{
    Seconds,

    /// <summary>Seconds since midnight.</summary>
    TimeOfDay,

    /// <summary>A bare count, taken for milliseconds.</summary>
    Unstated,

    Samples,
}
