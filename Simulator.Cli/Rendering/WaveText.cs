using Htm16xx.Sim.Waveforms;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>Waveforms in the terminal, a line for each signal.</summary>
internal sealed class WaveText
{
    private const char High = '▆', Low = '▁', Edges = '│', Unknown = 'x', Released = '-', Steady = '═';
    private const int ColumnsPerTick = 12;

    private readonly Terminal terminal;
    private readonly WavePicture picture;
    private readonly int width, margin, columns;

    public WaveText(Terminal terminal, WavePicture picture)
    {
        (this.terminal, this.picture, width) = (terminal, picture, Width(terminal));
        margin = picture.Lanes.Max(lane => lane.Name.Length) + 1;
        columns = width - margin;
    }

    /// <summary>With more than a frame to a column, every scanned pin is a blur.</summary>
    public static int MostFrames(Terminal terminal) => Width(terminal);

    public void Write()
    {
        var axis = TimeAxis.For(picture.Window, columns / ColumnsPerTick);
        WriteWrapped(Ink.Safe(picture.Title));
        WriteWrapped(picture.CaptionWith(axis));
        WriteAxis(axis);
        foreach (Lane lane in picture.Lanes)
            terminal.Out.WriteLine(lane.Name.PadRight(margin) + Row(lane));
        WriteWrapped($"{High} high, {Low} low, {Edges} several edges"
            + (picture.Shows(Lane.Unknown) ? $", {Unknown} unknown" : "") + (picture.Shows(Lane.Released) ? $", {Released} released" : "")
            + $"; a column is {new SimTime(picture.Window.Length.Picoseconds / columns)}."
            + (picture.Choice.Length == 0 ? "" : " --from and --to choose another window."));
    }

    private static int Width(Terminal terminal) => Math.Clamp(terminal.Width(), 20, 1000);

    private int ColumnAt(SimTime time) =>
        (int)((Int128)(time - picture.Window.From).Picoseconds * columns / picture.Window.Length.Picoseconds);

    // A column shows the last value in it. A run that lies inside one column would be lost that way, so it leaves a mark instead.
    private string Row(Lane lane)
    {
        var cells = new char[columns];
        foreach ((SimTime from, SimTime to, int value) in lane.Runs(picture.Window))
        {
            (int first, int end) = (ColumnAt(from), ColumnAt(to));
            if (first == end)
            {
                cells[first] = Edges;
                continue;
            }

            bool isMarked = cells[first] == Edges || (lane.IsVector && from > picture.Window.From);
            Span<char> run = cells.AsSpan(first..end);
            run.Fill(value == Lane.Unknown ? Unknown : value == Lane.Released ? Released
                : lane.IsVector ? Steady : value == 0 ? Low : High);
            if (isMarked)
                run[0] = Edges;
            if (lane.IsVector && value >= 0)
                lane.Text(value).TryCopyTo(run[(isMarked ? 1 : 0)..]);
        }

        return new string(cells);
    }

    private void WriteAxis(TimeAxis axis)
    {
        (string labels, char[] rule) = ("", new string('─', columns).ToCharArray());
        foreach ((SimTime time, string label) in axis.Ticks)
        {
            int column = ColumnAt(time);
            rule[column] = '┬';
            if ((labels.Length == 0 || column > labels.Length) && column + label.Length <= columns)
                labels = labels.PadRight(column) + label;
        }

        terminal.Out.WriteLine((new string(' ', margin) + labels).TrimEnd());
        terminal.Out.WriteLine(new string(' ', margin) + terminal.Dim(new string(rule)));
    }

    private void WriteWrapped(string text)
    {
        while (text.Length > width)
        {
            int space = text.LastIndexOf(' ', width);
            int cut = space > 0 ? space : char.IsLowSurrogate(text[width]) ? width - 1 : width;
            terminal.Out.WriteLine(text[..cut]);
            text = text[cut..].TrimStart(' ');
        }

        terminal.Out.WriteLine(text);
    }
}
