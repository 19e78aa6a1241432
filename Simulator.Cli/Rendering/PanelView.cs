using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>A panel in the terminal.</summary>
internal static class PanelView
{
    private const string HowToLearn =
        "To learn the wiring: htm16xx learn CAPTURE -o panel.toml, with --shows TEXT if the display hardly changes.";

    public static void WritePanel(this Terminal terminal, Panel panel)
    {
        terminal.Out.WriteLine($"Panel, {Wiring(panel.Wiring)}");
        terminal.WriteDrawing(panel, "  ");
        bool isUnknown = panel.Wiring.Origin == BoardOrigin.Unknown;
        terminal.Out.WriteLine("  " + (isUnknown ? State(panel.Appearance) : Summary(panel, listsDots: false)));
        if (isUnknown)
            terminal.Out.WriteLine("  " + HowToLearn);
    }

    public static void WriteDrawing(this Terminal terminal, Panel panel, string indent)
    {
        if (panel.Wiring is { Digits: [], Matrices: [] })
            return;
        string[] lines = panel.Draw();
        string edge = $"{indent}+{new string('-', lines[0].Length + 2)}+";
        terminal.Out.WriteLine(edge);
        foreach (string line in lines)
            terminal.Out.WriteLine($"{indent}: {terminal.Red(line)} :");
        terminal.Out.WriteLine(edge);
    }

    /// <summary>Which board it is, and how far to trust that.</summary>
    public static string Wiring(Board board) => board.Origin switch
    {
        BoardOrigin.Guessed => $"wired as {board.Name} (a guess; choose with --board)",
        BoardOrigin.Learnt => "wired as learnt from this capture ('htm16xx learn' shows how, and keeps it)",
        BoardOrigin.Unknown => "wiring unknown (no built-in board explains what is lit, so there is no text)",
        _ => Ink.Safe($"wired as {board.Name}"),
    };

    /// <summary>Text, brightness and every other lit LED on one line.</summary>
    public static string Summary(Panel panel, bool listsDots = true)
    {
        Appearance look = panel.Appearance;
        if (look.On == false)
            return State(look);
        bool hasText = panel.Wiring.Digits.Count > 0 || panel.Wiring.Matrices.Count == 0;
        LedSet dots = look.Lit & LedSet.Of(panel.Wiring.Dots);
        string[] lit = [.. panel.Leds, .. panel.Unnamed.Except(dots).Leds.Select(led => led.ToString()), .. listsDots ? ByGrid(dots) : []];
        return Ink.Safe((hasText ? $"\"{panel.Text}\"  " : "") + State(look) + (lit.Length > 0 ? $"  lit: {string.Join(' ', lit)}" : ""));
    }

    private static string State(Appearance look)
    {
        if (look.On == false)
            return "display off";
        return look.Brightness is int level ? Annotation.Brightness(look.Dimming, level) : "on or off unknown";
    }

    // A matrix lights too many to list singly: SEG1-3,7/GRID2.
    private static IEnumerable<string> ByGrid(LedSet leds) => leds.Leds.GroupBy(led => led.Grid, led => led.Segment)
        .Select(row => $"SEG{PinName.Ranges(row).Replace(" ", "", StringComparison.Ordinal)}/GRID{row.Key}");
}
