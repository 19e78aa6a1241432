using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>A line for each event of a timeline. Without a board, they wait until there are enough displays to find one from.</summary>
internal sealed class TimelineView(Terminal terminal, ChipUnderTest chip, bool isLive, Action<SimTime, string> write)
{
    private const int MostWaiting = 4 * BoardGuess.EnoughDisplays;

    private readonly List<TimelineEvent> waiting = [];
    private Board? board = chip.NamedBoard;
    private int guessedFrom;
    private PanelView.Summaries? summaries;
    private (LedSet Lit, string Summary)? last;

    public Board Board => board ??= chip.FindBoard();

    public void Add(TimelineEvent next)
    {
        waiting.Add(next);
        chip.Displays.Add(next);

        // Live, a line is worth more now than a better guess later.
        if (board is not null || chip.Displays.IsFull || waiting.Count == MostWaiting
            || (isLive && next is DisplayEvent { Appearance.Lit.IsEmpty: false }))
            Flush();
    }

    public void Flush()
    {
        if (waiting.Count == 0)
            return;
        Reconsider();
        foreach (TimelineEvent each in waiting)
        {
            if (Describe(each) is string text)
                write(each.Time, text);
        }

        waiting.Clear();
    }

    // A board that had to be found early is found again each time that the evidence has grown by a quarter.
    private void Reconsider()
    {
        int displays = chip.Displays.Sightings.Count;
        if (chip.NamedBoard is not null || displays <= guessedFrom + (guessedFrom / 4))
            return;
        guessedFrom = displays;
        Board? before = board;
        board = chip.FindBoard();
        if (last is not null && before is not null && before.Name != board.Name)
            write(waiting[0].Time, terminal.Dim($"from here on: {PanelView.Wiring(board)}"));
    }

    private string? Describe(TimelineEvent next)
    {
        if (next is KeysEvent read)
            return chip.KeysAreKnown ? terminal.Dim(Ink.Safe($"keys: {Annotation.Keys(read.Keys, Board)}")) : null;
        if (!ReferenceEquals(summaries?.Board, Board))
            summaries = new PanelView.Summaries(Board);
        Panel panel = Board.Read(((DisplayEvent)next).Appearance);
        string summary = summaries!.Of(panel);

        // RAM that becomes known and stays dark is no change; one between two shapes that read alike is.
        if (last == (panel.Appearance.Lit, summary))
            return null;
        last = (panel.Appearance.Lit, summary);
        return panel.IsTextGuessed ? $"{summary}  (a guess)" : summary;
    }
}
