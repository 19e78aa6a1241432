using Htm16xx.Sim.Boards.Learning;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards;

/// <summary>
/// Finds a board when none was named: the built-in one that makes most sense, if it explains the displays; else a learnt one, if the
/// evidence leaves no doubt; else the unknown board, which gives no text.
/// </summary>
internal static class BoardGuess
{
    /// <summary>How many displays are worth waiting for before guessing: half an hour of a clock that blinks.</summary>
    public const int EnoughDisplays = 4096;

    // With fewer changes than this, nothing can be settled, and looking takes long because so much fits.
    private const int LeastChangesToLearn = 3;

    private const int MostDisplaysScored = 64;

    /// <summary>From a chip's present RAM, read as if the display were on, and from any earlier displays.</summary>
    public static Board For(ChipModel chip, params IEnumerable<Sighting> earlier)
    {
        Part part = chip.Part;
        var present = new Sighting(chip.Now, Appearance.Of(part, chip.Display with { On = true, ShortingKeys = 0 }));
        return For(part, [.. earlier, present], [.. part.Keys.KeysIn(chip.KeyRead.KeysSeen)]);
    }

    /// <param name="part">The chip.</param>
    /// <param name="sightings">What it displayed.</param>
    /// <param name="keys">The keys that were read from it.</param>
    public static Board For(Part part, IReadOnlyList<Sighting> sightings, params IReadOnlyList<Key> keys)
    {
        var evidence = new Evidence([sightings], []);
        if (Sheet.IsRandom(part, evidence))
            return Board.Unknown(part);
        Appearance[] scored =
            [.. sightings.Select(sighting => sighting.Look).Where(look => !look.Lit.IsEmpty).TakeLast(MostDisplaysScored)];

        Board likeliest = BoardCatalog.All.Select(entry => entry.Build(part))
            .Where(board => board.Digits.Count > 0 && (!board.IsModule || board.SoldWith.Contains(part.BaseName)))
            .Where(board => board.Misfit(part) is null)
            .MaxBy(board => scored.Sum(look => Legibility(board, look))
                + keys.Count(key => board.Buttons.Any(button => button.Key == key)))!;
        if (BoardFit.Explaining(likeliest, part, evidence) is Board fitting)
            return fitting with { Origin = BoardOrigin.Guessed };
        if (evidence.Changes.Count < LeastChangesToLearn)
            return Board.Unknown(part);

        Lesson lesson = Learner.Learn(part, evidence);
        if (lesson.ReadsWhatWasSeen)
            return lesson.Board! with { Origin = BoardOrigin.Learnt };
        return Board.Unknown(part) with { Draft = lesson.Settled.Count > 0 ? lesson.Board : null };
    }

    // Each lit LED counts for the board when it is part of a usual character, and against it when it is part of nothing.
    private static int Legibility(Board board, Appearance display)
    {
        int score = 0;
        foreach (Digit digit in board.Digits)
        {
            score += (digit.Segments.Count(display.IsLit)
                + (display.IsLit(digit.Point) || display.IsLit(digit.Colon) ? 1 : 0)) * digit.GlyphIn(display) switch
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
