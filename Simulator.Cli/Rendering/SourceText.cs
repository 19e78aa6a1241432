using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Checking;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>What an input is, and the notes on it.</summary>
internal static class SourceText
{
    public static void WriteNotes(this TextWriter output, IEnumerable<string> notes)
    {
        foreach (string note in notes)
            output.WriteLine(Ink.Safe($"note: {Flags.Spell(note)}"));
    }

    /// <summary>Such as <c>sigrok session, 1 MHz, STB=D3 CLK=D1 DIO=D0</c>.</summary>
    public static string Describe(this SourceSummary source, BusSignals? signals) =>
        string.Join(", ", new[] { source.Format, source.Rate, source.Target?.ToString(), signals?.Describe() }.OfType<string>());

    /// <summary>The first line of a command's output: the input's name and what it is.</summary>
    public static string Heading(this SourceSummary source, IReadOnlyList<BusSignals?> chips) =>
        Ink.Safe($"{source.Name}: " + (chips.Count == 1 ? source.Describe(chips[0]) : $"{source.Describe(null)}, {chips.Count} chips"));

    public static string Describe(this BusSignals signals) => signals + (signals.FoundByBehaviour ? " (found by behaviour)" : "");
}
