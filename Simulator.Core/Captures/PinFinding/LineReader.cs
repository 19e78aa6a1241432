using System.Numerics;
using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>Reads many channels into <see cref="Line"/>s, through a pass for each 64, keeping the passes level in time.</summary>
internal sealed class LineReader : IDisposable
{
    private const int EdgeBudget = 1 << 20;
    private const int MostLines = 512;

    // Each 64 lines take a reader, which holds every channel's name: this bounds readers times names.
    private const int NameBudget = 1 << 16;

    private readonly CaptureFile file;
    private readonly CancellationToken cancellation;
    private readonly Group[] groups;
    private readonly PinChange[] block;
    private readonly int keptPerLine;

    public LineReader(CaptureFile file, IReadOnlyList<Channel> channels, CancellationToken cancellation)
    {
        (this.file, this.cancellation) = (file, cancellation);
        Lines = [.. channels.Select(channel => new Line(channel))];
        groups = [.. Lines.Chunk(CaptureReader.MaxSelected).Select(lines => new Group(lines))];
        keptPerLine = Math.Min(EdgeBudget / Lines.Length, 1 << 14);
        block = new PinChange[keptPerLine / 4];
    }

    public Line[] Lines { get; }

    public long Changes { get; private set; }

    public bool HasEnded => Array.TrueForAll(groups, group => group.HasEnded);

    /// <summary>Every line is known up to this time.</summary>
    public long Horizon => groups.Min(group => group.Reached);

    /// <summary>Whether some line should be looked at and then made to <see cref="Forget"/>.</summary>
    public bool IsFull => Array.Exists(Lines, line => line.Edges.Length >= keptPerLine * 7 / 4);

    /// <summary>
    /// Whether to look after every read, as the source may go quiet. Not so in a crowd, where that is slow, and where some three lines
    /// would at some moment spell commands.
    /// </summary>
    public bool WantsEarlyLooks => file.IsLive && Lines.Length <= PinFinder.Crowd;

    /// <summary>How many of a capture's channels can be watched. Those with pin names, and then single wires, should come first.</summary>
    public static int MostLinesOf(int channels) =>
        Math.Clamp(NameBudget / Math.Max(1, channels) * CaptureReader.MaxSelected, CaptureReader.MaxSelected, MostLines);

    public void ReadMore()
    {
        var group = groups.MinBy(each => each.Reached)!;
        if (group.Pass is null)
        {
            group.Pass = file.Start(cancellation);
            var channels = group.Pass.Reader.Channels.ToDictionary(channel => channel.Index);
            group.Pass.Reader.Select([.. group.Lines.Select(line => channels[line.Channel.Index])]);
        }

        int count = group.Pass.Read(block);
        group.Add(block.AsSpan(0, count));
        Changes += count;
    }

    public void Forget()
    {
        foreach (var line in Lines)
            line.KeepLatest(keptPerLine);
    }

    public void Dispose()
    {
        foreach (var group in groups)
            group.Pass?.Dispose();
    }

    private sealed class Group(Line[] lines)
    {
        private ulong? levels;

        public Line[] Lines => lines;

        public CapturePass? Pass { get; set; }

        public long Reached { get; private set; } = long.MinValue;

        public bool HasEnded => Reached == long.MaxValue;

        public void Add(ReadOnlySpan<PinChange> changes)
        {
            Reached = changes.IsEmpty ? long.MaxValue : changes[^1].Time.Picoseconds;
            for (int bit = 0; levels is null && !changes.IsEmpty && bit < lines.Length; bit++)
                lines[bit].StartsHigh = ((changes[0].Levels >> bit) & 1) != 0;
            foreach (var change in changes)
            {
                for (ulong edges = (levels ^ change.Levels) ?? 0; edges != 0; edges &= edges - 1)
                    lines[BitOperations.TrailingZeroCount(edges)].Add(change.Time.Picoseconds);
                levels = change.Levels;
            }
        }
    }
}
