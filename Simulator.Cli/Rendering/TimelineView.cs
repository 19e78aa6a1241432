using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>A line for each event of a timeline. Without a board, the first few wait until there are enough to guess one from.</summary>
internal sealed class TimelineView(Terminal terminal, ChipUnderTest chip, bool isLive, Action<SimTime, string> write)
{
    private readonly List<TimelineEvent> waiting = [];
    private Board? board = chip.NamedBoard;
    private Panel? last;

    public Board Board => board ??= chip.BoardFor(waiting.OfType<DisplayEvent>().Select(display => display.Appearance));

    public void Add(TimelineEvent next)
    {
        waiting.Add(next);

        // Live, a line is worth more now than a better guess later.
        if (board is not null || waiting.Count == BoardGuess.EnoughDisplays
            || (isLive && next is DisplayEvent { Appearance.Lit.IsEmpty: false }))
            Flush();
    }

    public void Flush()
    {
        foreach (TimelineEvent each in waiting)
        {
            if (Describe(each) is string text)
                write(each.Time, text);
        }

        waiting.Clear();
    }

    private string? Describe(TimelineEvent next)
    {
        if (next is KeysEvent read)
            return terminal.Dim(Ink.Safe($"keys: {Annotation.Keys(read.Keys, Board)}"));

        // A change to LEDs that the board does not have is no change; one between two shapes that read alike is.
        (Panel? before, last) = (last, Board.Read(((DisplayEvent)next).Appearance));
        string summary = PanelView.Summary(last);
        return before is not null && summary == PanelView.Summary(before) && last.ToString() == before.ToString() ? null : summary;
    }
}
