using System.Numerics;
using System.Text;
using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Vectors;

/// <summary>
/// The lit LEDs that are no part of a digit: by the board's name for them, or else as <c>SEG9/GRID1</c>. A recording of a matrix has
/// a million of these words, so each is worked out only once.
/// </summary>
internal sealed class LedList(Part part, Board board)
{
    private const string None = "none";
    private const string Wanted = $"the names of the board's LEDs, pairs such as SEG9/GRID1, or {None}";

    // With every LED lit, the line is still one that a vector can hold.
    private const int LongestName = 200;

    private readonly LedSet loose = ~LedSet.Of(board.DigitLeds) | LedSet.Of(board.Leds.Select(each => each.Led));
    private readonly string?[] wordsWritten = new string?[LedSet.MaxGrids * Part.MaxSegments];
    private readonly Dictionary<string, Led>.AlternateLookup<ReadOnlySpan<char>> wordsRead =
        new Dictionary<string, Led>().GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly StringBuilder text = new();

    public Board Board => board;

    public ExpectedLeds Read(Words words)
    {
        LedSet wanted = words.TakeIf(None) ? default : ReadNames(words);
        if (!wanted.Except(loose).IsEmpty)
            throw new InputException($"{Write(wanted & ~loose)} is part of a digit on the board {board.Name}. Use 'expect text' for it.");
        return new ExpectedLeds(wanted, this);
    }

    public LedSet LitIn(in Appearance look) => look.Lit & loose;

    /// <summary>In the words that <see cref="Read"/> takes.</summary>
    public string Write(LedSet leds)
    {
        text.Clear();
        for (int grid = 1; grid <= LedSet.MaxGrids; grid++)
        {
            for (int rest = leds.Row(grid); rest != 0; rest &= rest - 1)
            {
                int bit = BitOperations.TrailingZeroCount(rest);
                text.Append(wordsWritten[((grid - 1) * Part.MaxSegments) + bit] ??= WordFor(new Led(bit + 1, grid))).Append(' ');
            }
        }

        return text.Length == 0 ? None : text.ToString(0, text.Length - 1);
    }

    private static bool IsUsable(string name) => name.Length is > 0 and <= LongestName
        && name.All(c => char.IsLetterOrDigit(c) || c is ' ' or '-' or '_') && !name.Equals(None, StringComparison.OrdinalIgnoreCase);

    private string WordFor(Led led)
    {
        string? name = board.Leds.FirstOrDefault(each => each.Led == led).Name;
        if (name is null || !IsUsable(name) || Named(name) != led)
            return led.ToString();
        return name.Contains(' ', StringComparison.Ordinal) ? Words.Quote(name) : name;
    }

    private LedSet ReadNames(Words words)
    {
        Span<ushort> rows = stackalloc ushort[LedSet.MaxGrids];
        do
        {
            ReadOnlySpan<char> word = words.TakeSpan(Wanted);
            if (!wordsRead.TryGetValue(word, out Led led))
                wordsRead[word] = led = Find(word.ToString());
            rows[led.Grid - 1] |= (ushort)(1 << (led.Segment - 1));
        }
        while (!words.AtEnd);

        return LedSet.FromRows(rows);
    }

    private Led? Named(string name) =>
        board.Leds.FirstOrDefault(each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { Name: not null } found
            ? found.Led
            : null;

    private Led Find(string name)
    {
        if (PinName.Pair(name) is not Led led)
            return Named(name) ?? throw Words.Refuse(name, Wanted, Spelling.Suggest(name, board.Leds.Select(each => each.Name)));
        return Board.NoSuchLed(part, led) is string problem ? throw new InputException(problem) : led;
    }
}
