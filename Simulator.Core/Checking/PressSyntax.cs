using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Checking;

/// <summary>Reads <c>K1/KS3@5ms..20ms</c>. Without an end the key stays down, and without times it is down throughout.</summary>
internal static class PressSyntax
{
    public static KeyPress Parse(string text, Part part, Board? board)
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
            : throw new InputException($"{Setting.Presses} {text}: '{time}' is not a time. Give each time its unit, as in K1/KS3@5ms..20ms.");
    }
}
