using System.Text;
using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim;

/// <summary>What a board shows at one instant.</summary>
public sealed class Panel
{
    internal Panel(Board board, Appearance appearance)
    {
        Wiring = board;
        Appearance = appearance;
        var text = new StringBuilder();
        foreach (Digit digit in board.Digits)
        {
            text.Append(GlyphOf(digit, appearance));
            text.Append(appearance.IsLit(digit.Segments[Digit.Point]) ? "." : "").Append(appearance.IsLit(digit.Colon) ? ":" : "");
        }

        Text = text.ToString().TrimEnd(' ');
        Leds = [.. board.Leds.Where(led => appearance.IsLit(led.Led)).Select(led => led.Name)];
    }

    /// <summary>The board's name.</summary>
    public string Board => Wiring.Name;

    /// <summary>
    /// The digits from left to right, each followed by its point and colon, without trailing blanks. A shape that is both a digit and a
    /// letter reads as the digit; one that is neither reads <c>#</c>, and unknown RAM reads <c>?</c>. Empty when the display is off.
    /// </summary>
    public string Text { get; }

    /// <summary>The names of the board's LEDs that are lit.</summary>
    public IReadOnlyList<string> Leds { get; }

    internal Board Wiring { get; }

    internal Appearance Appearance { get; }

    /// <summary>The digits drawn on three lines of text.</summary>
    public override string ToString() => string.Join('\n', Draw());

    internal static char GlyphOf(Digit digit, Appearance appearance)
    {
        int segments = 0;
        for (int segment = 0; segment < Digit.Point; segment++)
        {
            if (appearance.IsUnknown(digit.Segments[segment]))
                return Glyphs.Unknown;
            segments |= appearance.IsLit(digit.Segments[segment]) ? 1 << segment : 0;
        }

        return Glyphs.Read(segments);
    }

    /// <summary>Three lines of equal length.</summary>
    internal string[] Draw()
    {
        StringBuilder top = new(), middle = new(), bottom = new();
        foreach (Digit digit in Wiring.Digits)
        {
            char Mark(int segment, char lit) => Appearance.IsLit(digit.Segments[segment]) ? lit : ' ';
            bool isUnknown = GlyphOf(digit, Appearance) == Glyphs.Unknown;
            top.Append(' ').Append(Mark(0, '_')).Append("  ");
            middle.Append(Mark(5, '|')).Append(isUnknown ? Glyphs.Unknown : Mark(6, '_')).Append(Mark(1, '|')).Append(' ');
            bottom.Append(Mark(4, '|')).Append(Mark(3, '_')).Append(Mark(2, '|')).Append(Mark(Digit.Point, '.'));
            if (digit.Colon is null)
                continue;
            string dot = Appearance.IsLit(digit.Colon) ? "o " : "  ";
            top.Append("  ");
            middle.Append(dot);
            bottom.Append(dot);
        }

        return [top.ToString(), middle.ToString(), bottom.ToString()];
    }
}
