using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards;

/// <summary>Picks the built-in board on which the displays, and the keys that were read, make most sense.</summary>
internal static class BoardGuess
{
    /// <summary>How many displays are worth waiting for before guessing.</summary>
    public const int EnoughDisplays = 64;

    /// <summary>From a chip's present RAM, read as if the display were on, and from any earlier displays.</summary>
    public static Board For(ChipModel chip, params IEnumerable<Appearance> earlier)
    {
        Part part = chip.Part;
        Appearance[] displays = [.. earlier, Appearance.Of(part, chip.Display with { On = true, ShortingKeys = 0 })];

        // The boards with buttons are modules, which are sold with one part.
        return BoardCatalog.All.Select(entry => entry.Build(part))
            .Where(board => (board.Buttons.Count == 0 || part.BaseName is "TM1638" or "HTM1638") && board.Misfit(part) is null)
            .MaxBy(board => displays.Sum(display => Legibility(board, display))
                + part.Keys.KeysIn(chip.KeyRead.KeysSeen).Count(key => board.Buttons.Any(button => button.Key == key)))!;
    }

    // Each lit LED counts for the board when it is part of a usual character, and against it when it is part of nothing.
    private static int Legibility(Board board, Appearance display)
    {
        int score = 0;
        foreach (Digit digit in board.Digits)
        {
            score += digit.Segments.Count(display.IsLit) * Panel.GlyphOf(digit, display) switch
            {
                Glyphs.Unreadable => -4,
                >= '0' and <= '9' => 4,
                'i' or 'l' or 'I' or 'M' or 'W' or 'K' or 'Q' or 'R' => 0,
                char glyph => char.IsLetter(glyph) || glyph == '-' ? 3 : 0,
            };
        }

        return score - (2 * display.Lit.Except(LedSet.Of(board.AllLeds)).Count);
    }
}
