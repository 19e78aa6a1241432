using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Vectors;

/// <summary>The lit LEDs that are no part of a digit: by the board's name for them, or else as <c>SEG9/GRID1</c>.</summary>
internal static class LedList
{
    private const string None = "none";
    private const string Wanted = $"the names of the board's LEDs, pairs such as SEG9/GRID1, or {None}";

    public static Func<Appearance, Mismatch?> Read(Words words, Part part, Board board)
    {
        LedSet wanted = words.TakeIf(None) ? default : LedSet.Of(words.Each(() => Find(words.Take(Wanted), part, board)));
        if (!wanted.Except(Loose(board)).IsEmpty)
            throw new InputException($"{Write(board, wanted & ~Loose(board))} is part of a digit on the board {board.Name}. "
                + "Use 'expect text' for it.");
        return Check(board, wanted);
    }

    public static LedSet LitIn(Board board, Appearance look) => look.Lit & Loose(board);

    /// <summary>In the words that <see cref="Read"/> takes.</summary>
    public static string Write(Board board, LedSet leds)
    {
        List<string> names = [];
        foreach (Led led in leds.Leds)
        {
            string? name = board.Leds.FirstOrDefault(each => each.Led == led).Name;
            names.Add(name is null || !IsUsable(name) || Named(board, name) != led
                ? led.ToString()
                : name.Contains(' ', StringComparison.Ordinal) ? Words.Quote(name) : name);
        }

        return names.Count == 0 ? None : string.Join(' ', names);

        static bool IsUsable(string name) => name.Length > 0 && name.All(c => char.IsLetterOrDigit(c) || c is ' ' or '-' or '_')
            && !name.Equals(None, StringComparison.OrdinalIgnoreCase);
    }

    // Apart from Read, so that it does not keep the line's words alive.
    private static Func<Appearance, Mismatch?> Check(Board board, LedSet wanted) =>
        look => LitIn(board, look) == wanted ? null : new Mismatch("leds", Write(board, wanted), Write(board, LitIn(board, look)));

    private static LedSet Loose(Board board) => ~LedSet.Of(board.DigitLeds) | LedSet.Of(board.Leds.Select(each => each.Led));

    private static Led? Named(Board board, string name) =>
        board.Leds.FirstOrDefault(each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { Name: not null } found
            ? found.Led
            : null;

    private static Led Find(string name, Part part, Board board)
    {
        if (PinName.Pair(name) is not Led led)
            return Named(board, name) ?? throw Words.Refuse(name, Wanted, Spelling.Suggest(name, board.Leds.Select(each => each.Name)));
        return Board.NoSuchLed(part, led) is string problem ? throw new InputException(problem) : led;
    }
}
