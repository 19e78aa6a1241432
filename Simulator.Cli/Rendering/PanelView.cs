using System.Text;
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
        terminal.Out.WriteLine("  " + (isUnknown ? State(panel.Appearance) : new Summaries(panel.Wiring, listsDots: false).Of(panel)));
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

    private static string State(Appearance look)
    {
        if (look.On == false)
            return "display off";
        return look.Brightness is int level ? Annotation.Brightness(look.Dimming, level) : "on or off unknown";
    }

    /// <summary>Puts a board's text, its brightness and every other lit LED on one line, for any number of its panels.</summary>
    public sealed class Summaries(Board board, bool listsDots = true)
    {
        private readonly LedSet dots = LedSet.Of(board.Dots);
        private readonly LedSet named = board.Origin == BoardOrigin.Unknown ? default : LedSet.Of(board.AllLeds);
        private readonly StringBuilder line = new();

        // A matrix lights too many to list singly: SEG1-3,7/GRID2. These are the ranges, by the row's bits.
        private readonly Dictionary<int, string> ranges = [];

        public Board Board => board;

        public string Of(Panel panel)
        {
            Appearance look = panel.Appearance;
            if (look.On == false)
                return State(look);
            line.Clear();
            if (board.Digits.Count > 0 || board.Matrices.Count == 0)
                line.Append('"').Append(panel.Text).Append("\"  ");
            line.Append(State(look));

            LedSet unnamed = look.Lit.Except(named | dots);
            LedSet litDots = listsDots ? look.Lit & dots : default;
            if (panel.Leds.Count > 0 || !(unnamed | litDots).IsEmpty)
                line.Append("  lit:");
            foreach (string name in panel.Leds)
                line.Append(' ').Append(name);
            foreach (Led led in unnamed.Leds)
                line.Append(' ').Append(led.ToString());
            for (int grid = 1; grid <= LedSet.MaxGrids; grid++)
            {
                if (litDots.Row(grid) is int row and not 0)
                    line.Append(" SEG").Append(RangesOf(row)).Append("/GRID").Append(grid);
            }

            return Ink.Safe(line.ToString());
        }

        private string RangesOf(int row)
        {
            if (!ranges.TryGetValue(row, out string? text))
                ranges[row] = text = PinName.Ranges(Segments(row)).Replace(" ", "", StringComparison.Ordinal);
            return text;

            static IEnumerable<int> Segments(int bits) => Enumerable.Range(1, Part.MaxSegments).Where(n => (bits >> (n - 1) & 1) != 0);
        }
    }
}
