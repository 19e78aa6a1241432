using Htm16xx.Sim.Boards.Learning;
using Htm16xx.Sim.Checking;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>What <c>learn</c> found, in the terminal.</summary>
/// <param name="terminal">The terminal.</param>
/// <param name="lesson">What it found.</param>
/// <param name="captures">Their names.</param>
/// <param name="hasTimes">Whether their times are real.</param>
internal sealed class LessonView(Terminal terminal, Lesson lesson, IReadOnlyList<string> captures, bool hasTimes)
{
    public void WriteFindings()
    {
        WriteSection("Settled", lesson.Settled);
        WriteSection("Not settled", lesson.Open);
        WriteSection("Assumed", lesson.Assumed);
        List<string> deciding = [];
        if (lesson.Disagreement is (int capture, SimTime time, IReadOnlyList<string> texts))
        {
            string when = hasTimes ? $" at {time}" : "";
            string readings = string.Join("  ", texts.Select(text => $"\"{text}\""));
            WriteSection($"Readings of {Ink.Safe(captures[capture])}{when}, the likeliest first", [readings]);
            string at = hasTimes ? "@" + time.ToString().Replace(" ", "", StringComparison.Ordinal) : "";
            deciding.Add($"Say what the panel read then: --shows TEXT{at}");
        }

        if (lesson.Wanted is string wanted)
            deciding.Add($"{(deciding.Count > 0 ? "Or capture" : "Capture")} {wanted}.");
        WriteSection("To decide", deciding);
    }

    /// <param name="path">The board file.</param>
    /// <param name="last">The last display, on the board in that file.</param>
    public void WriteOutcome(string path, Panel last)
    {
        terminal.Out.WriteLine();
        terminal.WritePanel(last);
        terminal.Out.WriteLine();
        string others = lesson.OtherLeds.Count == 0 ? "" : $", and {Annotation.Count(lesson.OtherLeds.Count, "other LED")} to name";
        terminal.Out.WriteLine(Ink.Safe($"Wrote {path}: {Annotation.Count(last.Wiring.Digits.Count, "digit")}{others}."));
        if (lesson.Certainty != Certainty.Settled)
            terminal.Out.WriteLine(terminal.For(Severity.Warning, "It is not settled: hold its text against the real panel."));
    }

    private void WriteSection(string heading, IReadOnlyList<string> lines)
    {
        if (lines.Count == 0)
            return;
        terminal.Out.WriteLine($"\n{terminal.Bold(heading)}");
        foreach (string line in lines)
            terminal.Out.WriteLine(Ink.Safe($"  {line}"));
    }
}
