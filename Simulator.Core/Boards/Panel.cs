using System.Text;
using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;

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
            text.Append(digit.GlyphIn(appearance));
            text.Append(appearance.IsLit(digit.Point) ? "." : "").Append(appearance.IsLit(digit.Colon) ? ":" : "");
        }

        Text = text.ToString().TrimEnd(' ');
        Leds = [.. board.Leds.Where(led => appearance.IsLit(led.Led)).Select(led => led.Name)];
    }

    /// <summary>The board's name: <c>learnt</c> if the wiring was worked out from the capture, <c>unknown</c> if it could not be.</summary>
    public string Board => Wiring.Name;

    /// <summary>
    /// The digits from left to right, each followed by its point and colon, without trailing blanks. A shape that is both a digit and a
    /// letter reads as the digit; one that is neither reads <c>#</c>, and unknown RAM reads <c>?</c>. Empty when the display is off, and
    /// when <see cref="IsTextKnown"/> is false.
    /// </summary>
    public string Text { get; }

    /// <summary>False when something is lit, no board was named, and no wiring is known that explains it.</summary>
    public bool IsTextKnown => Wiring.Origin != BoardOrigin.Unknown || Appearance.Lit.IsEmpty;

    /// <summary>
    /// True when the real panel may read otherwise: no board was named and one was found from the traffic, or the board was learnt
    /// and is not settled.
    /// </summary>
    public bool IsTextGuessed => Text.Length > 0
        && (Wiring.Origin != BoardOrigin.Named || Wiring.Name.EndsWith(Boards.Board.NotSettled, StringComparison.Ordinal));

    /// <summary>The names of the board's LEDs that are lit.</summary>
    public IReadOnlyList<string> Leds { get; }

    /// <summary>The lit LEDs that the board does not have, as <c>SEG9/GRID1</c>. With an unknown wiring that is all of them.</summary>
    public IReadOnlyList<string> UnnamedLeds => [.. Unnamed.Leds.Select(led => led.ToString())];

    internal Board Wiring { get; }

    internal Appearance Appearance { get; }

    internal LedSet Unnamed => Wiring.Origin == BoardOrigin.Unknown ? Appearance.Lit : Appearance.Lit.Except(LedSet.Of(Wiring.AllLeds));

    /// <summary>The digits and dot matrices, drawn in text. Seven-segment digits take three lines.</summary>
    public override string ToString() => string.Join('\n', Draw());

    /// <summary>Lines of equal length.</summary>
    internal string[] Draw() => PanelDrawing.Draw(Wiring, Appearance);
}
