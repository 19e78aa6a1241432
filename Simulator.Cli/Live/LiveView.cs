using System.Globalization;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Firmware;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Cli.Live;

/// <summary>One frame of <c>run</c>: the panels, their buttons, the findings so far and the latest serial output.</summary>
internal sealed class LiveView(Terminal terminal, Keypad keypad)
{
    private const int SerialLinesShown = 4;

    // Slower than this is said, since the panel is then behind a real one.
    private const double RealTime = 0.95;

    private readonly Queue<SerialLine> serial = [];

    public void Add(SerialLine line)
    {
        serial.Enqueue(line);
        if (serial.Count > SerialLinesShown)
            serial.Dequeue();
    }

    /// <param name="result">The verdict so far.</param>
    /// <param name="now">The firmware's time.</param>
    /// <param name="speed">Its time for each second of ours.</param>
    public string Frame(CheckResult result, SimTime now, double speed)
    {
        using var text = new StringWriter { NewLine = "\n" };
        Terminal page = terminal with { Out = text };
        string pace = speed < RealTime ? string.Create(CultureInfo.InvariantCulture, $" at {speed:0%} of real time") : "";

        // A frame may fall inside a transaction, which goes on.
        Finding[] findings = [.. result.Findings.Where(finding => finding.Definition.Id != RuleId.TruncatedCapture)];
        text.WriteLine(result.Source.Heading([.. result.Chips.Select(chip => chip.Signals)]));
        text.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{(double)now.Picoseconds / SimTime.PerSecond:0.0} s{pace}  ")
            + $"{CheckText.Counts(findings)}  "
            + page.Dim($"q quits; Tab makes keys {(keypad.IsLatching ? "tap" : "latch")}"));
        foreach (ChipResult chip in result.Chips)
        {
            text.WriteLine();
            page.WritePanel(chip.Panel);
            WriteButtons(page, [.. keypad.Buttons.Where(button => button.Chip == chip.Model)]);
        }

        text.WriteLine();
        foreach (Finding finding in findings.Where(finding => finding.Cause is null))
        {
            string repeats = finding.Count > 1 ? $" ({finding.Count} times)" : "";
            text.WriteLine($"{page.For(finding.Severity, finding.Severity.Word())} {page.Bold(finding.Rule)}{repeats}");
            text.WriteParagraph("  ", Ink.Safe(Flags.Spell(finding.Message)));
            if (finding.Places[0].Code is string code)
                text.WriteParagraph("  in ", Ink.Safe(code));
        }

        foreach (SerialLine line in serial)
            text.WriteLine($"{line.Time,15}  {SerialText.Of(line)}");
        return text.ToString();
    }

    private void WriteButtons(Terminal page, List<LiveButton> buttons)
    {
        const int PerRow = 8;
        int width = buttons.Select(button => Ink.Safe(button.Name).Length).DefaultIfEmpty().Max();
        int fitting = Math.Clamp(page.Width() / (width + "[1] * ".Length), 1, PerRow);
        foreach (LiveButton[] row in buttons.Chunk(fitting))
            page.Out.WriteLine("  " + string.Join(' ', row.Select(Label)));

        string Label(LiveButton button)
        {
            string mark = keypad.IsDown(button) ? "*" : "";
            string label = $"[{button.Letter}] {Ink.Safe(button.Name)}{mark}".PadRight(width + "[1] *".Length);
            return keypad.IsDown(button) ? page.Green(label) : label;
        }
    }
}
