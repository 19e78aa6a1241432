namespace Htm16xx.Sim.Captures.Logs;

/// <summary>A line of a log as text, and its number.</summary>
internal readonly record struct SourceLine(string Text, long Number);

/// <summary>Turns the lines of one kind of log into entries. Its form is worked out beforehand, from the first lines.</summary>
internal abstract class LogSource(string name)
{
    /// <summary>What messages call the file.</summary>
    public string Name => name;

    /// <summary>The format's name as users know it.</summary>
    public abstract string Format { get; }

    /// <summary>Whether a decoder wrote it. Those take the highest bit first by default, so neither order is the likelier.</summary>
    public virtual bool IsDecoded => false;

    /// <summary>Whether it is of a bus with START and STOP.</summary>
    public virtual bool IsTwoWire => false;

    /// <summary>Whether each entry is known to be one whole transaction.</summary>
    public virtual bool StatesFraming => false;

    /// <summary>Whether most lines are nothing but numbers, which are read as hex unless something else is clearly better.</summary>
    public virtual bool IsBare => false;

    /// <summary>How to get a log that keeps its framing.</summary>
    public abstract string FramingAdvice { get; }

    /// <summary>The entries that are complete and have not been taken.</summary>
    public Queue<LogEntry> Entries { get; } = new();

    public SkippedLines Skipped { get; } = new();

    /// <summary>What was worked out about the form, a sentence each.</summary>
    public List<string> Notes { get; } = [];

    public abstract void Add(SourceLine line);

    /// <summary>Completes what was waiting for the next line.</summary>
    public abstract void End();

    protected InputException Refusal(long line, string causeAndFix) => InputException.AtLine(name, line, causeAndFix);
}
