using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>A panel in the terminal.</summary>
internal static class PanelView
{
    public static void WritePanel(this Terminal terminal, Panel panel, bool isGuess)
    {
        terminal.Out.WriteLine(Ink.Safe($"Panel, wired as {panel.Board}{(isGuess ? " (a guess; choose with --board)" : "")}"));
        terminal.WriteDrawing(panel, "  ");
        terminal.Out.WriteLine("  " + Summary(panel));
    }

    public static void WriteDrawing(this Terminal terminal, Panel panel, string indent)
    {
        if (panel.Wiring.Digits.Count == 0)
            return;
        string[] lines = panel.Draw();
        string edge = $"{indent}+{new string('-', lines[0].Length + 2)}+";
        terminal.Out.WriteLine(edge);
        foreach (string line in lines)
            terminal.Out.WriteLine($"{indent}: {terminal.Red(line)} :");
        terminal.Out.WriteLine(edge);
    }

    /// <summary>Text, brightness and LEDs on one line.</summary>
    public static string Summary(Panel panel)
    {
        Appearance look = panel.Appearance;
        if (look.On == false)
            return "display off";
        return Ink.Safe($"\"{panel.Text}\"  {(look.Brightness is int level ? Annotation.Brightness(level) : "on or off unknown")}"
            + (panel.Leds.Count > 0 ? $"  lit: {string.Join(' ', panel.Leds)}" : ""));
    }
}
