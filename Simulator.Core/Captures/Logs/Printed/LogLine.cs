namespace Htm16xx.Sim.Captures.Logs.Printed;

/// <summary>Numbers that stand together in a line, and what stands before them.</summary>
/// <param name="Label">The words before them, in lower case.</param>
/// <param name="Marks">The punctuation between those words and the numbers.</param>
/// <param name="Words">At least one.</param>
internal sealed record Field(string Label, string Marks, List<LogWord> Words)
{
    public LogWord First => Words[0];

    public bool IsLone => Words.Count == 1;

    public bool IsBracketed => Marks is [.., '[' or '(' or '<'];

    /// <summary>Whether the spelling alone says that these are bytes, as that of <c>0x40</c>, <c>C0</c> and <c>03</c> does.</summary>
    public bool LooksLikeBytes => Words.Exists(word => !word.IsOrdinaryNumber);

    /// <summary>Whether every word has only decimal digits, as a counter or a time would.</summary>
    public bool IsAllDigits => Words.TrueForAll(word => word.IsAllDigits);
}

/// <summary>A printed line, taken apart: <c>12:00:01 TX[3]: C0 3F 06 ok</c> is a stamp, two fields and a tail.</summary>
/// <param name="Source">The line.</param>
/// <param name="Fields">Its numbers.</param>
/// <param name="Tail">The words after the last number, in lower case.</param>
/// <param name="Stamp">The first thing in it that can only be a time.</param>
internal sealed record LogLine(SourceLine Source, List<Field> Fields, string Tail, Stamp? Stamp)
{
    /// <summary>Whether it has neither words nor numbers, once any comment is left out.</summary>
    public bool IsBlank => Fields.Count == 0 && Tail.Length == 0;

    public bool IsIndented => Source.Text is [' ' or '\t', ..];

    /// <summary>For each field that one follows directly, a word that may be a damaged byte.</summary>
    public Dictionary<int, LogWord>? Stumps { get; init; }

    /// <summary>The same for lines that one print statement could have made.</summary>
    public string Kind { get; } = Tail.Length == 0 && Fields is [{ Label: "", First.StatesRadix: false }]
        ? ""
        : string.Concat(Fields.Select(field => field.Label + (field.First.StatesRadix ? "$" : "#"))) + Tail.Split(' ')[0];

    /// <summary>The words that follow a field.</summary>
    public string After(int field) => field + 1 < Fields.Count ? Fields[field + 1].Label : Tail;
}
