using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Checking;

/// <summary>
/// Reads <c>K1/KS3@5ms..20ms</c>. Without an end the key stays down, and without times it is down throughout. Among several chips, a
/// press starts with its chip's number, as in <c>2:K1/KS3</c>.
/// </summary>
internal static class PressSyntax
{
    public static bool NamesChip(string text) => ChipNumberIn(text) is not null;

    public static int? ChipNumberIn(string text) => text.Split(':', 2) is [string head, _] ? PinName.Number(head.Trim(), "") : null;

    /// <summary>The presses of each chip, by its index.</summary>
    public static ILookup<int, KeyPress> Parse(IEnumerable<string> texts, IReadOnlyList<ChipPlan> chips) =>
        texts.Select(text => Parse(text, chips)).ToLookup(each => each.Chip, each => each.Press);

    private static (int Chip, KeyPress Press) Parse(string text, IReadOnlyList<ChipPlan> chips)
    {
        // A board file may give a button any name.
        bool isButton = chips is [{ Board: Board only }] && only.Buttons.Any(button => button.Name == text.Split('@')[0].Trim());
        int? named = isButton ? null : ChipNumberIn(text);
        if (named is null && chips.Count > 1)
            throw new InputException(
                $"{Setting.Presses} {text}: there are {chips.Count} chips. Put its chip's number first, as in 2:{text}.");
        int number = named ?? 1;
        if (number < 1 || number > chips.Count)
            throw new InputException($"{Setting.Presses} {text}: there is no chip {number}. Give a number from 1 to {chips.Count}.");
        ChipPlan chip = chips[number - 1];
        return (number - 1, Parse(named is null ? text : text.Split(':', 2)[1], chip.Part, chip.Board));
    }

    private static KeyPress Parse(string text, Part part, Board? board)
    {
        int at = text.LastIndexOf('@');
        Key key = Board.FindKey(part, board, (at < 0 ? text : text[..at]).Trim());
        if (at < 0)
            return new KeyPress(key, SimTime.Zero, null) { IsThroughout = true };
        string[] times = text[(at + 1)..].Split("..", 2, StringSplitOptions.TrimEntries);
        SimTime from = Time(times[0]);
        SimTime? to = times is [_, { Length: > 0 } end] ? Time(end) : null;
        return to <= from ? throw new InputException($"{Setting.Presses} {text}: the press must end after it starts. Swap the times.")
            : new KeyPress(key, from, to);

        SimTime Time(string time) => Quantity.TryParseTime(time, out SimTime parsed)
            ? parsed
            : throw new InputException(
                $"{Setting.Presses} {text}: '{time}' is not a time. Give each time its unit, as in K1/KS3@5ms..20ms.");
    }
}
