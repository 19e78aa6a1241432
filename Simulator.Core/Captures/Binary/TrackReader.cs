using Htm16xx.Sim.Files;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Binary;

/// <summary>The reader of a format that stores its channels in separate tracks. It merges them in time order.</summary>
internal abstract class TrackReader : CaptureReader
{
    private const long MadeUpRateHz = 1_000_000;

    private Cursor[] cursors = [];
    private ulong levels;
    private bool started;

    public override double? Progress => cursors.Length == 0 ? null : cursors.Average(cursor => cursor.Track.Progress);

    public sealed override void Select(IReadOnlyList<Channel?> channels)
    {
        var selected = new List<Selected>();
        for (int bit = 0; bit < channels.Count; bit++)
        {
            if (channels[bit] is not { } channel)
                continue;
            int earlier = selected.FindIndex(other => other.Channel == channel);
            if (earlier < 0)
                selected.Add(new Selected(channel, 1UL << bit));
            else
                selected[earlier] = new Selected(channel, selected[earlier].Bits | (1UL << bit));
        }

        cursors = [.. OpenTracks(selected).Select(track => new Cursor(track))];
    }

    public sealed override int Read(Span<PinChange> block)
    {
        int count = cursors.Length == 1 ? cursors[0].Track.Read(block) : Merge(block);
        if (count == 0 && cursors.Length > 0)
            End = new SimTime(cursors.Max(cursor => cursor.Track.End.Picoseconds));
        return count;
    }

    public sealed override AnalogLevels? LevelsOf(Channel channel) =>
        cursors.Select(cursor => (cursor.Track as AnalogTrack)?.LevelsOf(channel)).FirstOrDefault(found => found is not null);

    public sealed override void Dispose()
    {
        foreach (var cursor in cursors)
            cursor.Track.Dispose();
        base.Dispose();
    }

    protected abstract IEnumerable<Track> OpenTracks(List<Selected> selected);

    /// <summary>The timing of a format that numbers its samples. The user's rate comes before the file's.</summary>
    protected (Sampling Sampling, SampleClock Clock) Timing(long? statedHz, long? userHz)
    {
        if ((userHz ?? statedHz) is not { } rate)
        {
            Notes.Add("The file states no sample rate, so timing is not checked and times count 1 us a sample. "
                + $"Give it with {Setting.SampleRateHz}.");
            return (Sampling.Untimed, new SampleClock(MadeUpRateHz));
        }

        if (statedHz is { } stated && stated != rate)
            Notes.Add($"Samples are timed at {Quantity.Frequency(rate)}, as asked; the file states {Quantity.Frequency(stated)}.");
        return (Sampling.Exact with { RateHz = rate }, new SampleClock(rate));
    }

    private int Merge(Span<PinChange> block)
    {
        int count = 0;
        while (count < block.Length)
        {
            long time = Cursor.Never;
            foreach (var cursor in cursors)
                time = Math.Min(time, started ? cursor.Time : cursor.Start());
            if (time == Cursor.Never)
                break;

            // A track that starts late has had its first level all along.
            foreach (var cursor in cursors)
            {
                if (cursor.Time == time || (!started && cursor.Time != Cursor.Never))
                    levels ^= cursor.Take();
            }

            block[count++] = new PinChange(new SimTime(time), levels);
            started = true;
        }

        return count;
    }

    private sealed class Cursor(Track track)
    {
        public const long Never = long.MaxValue;

        private readonly PinChange[] changes = new PinChange[1024];
        private int next;
        private int count;
        private ulong levels;

        public Track Track => track;

        public long Time { get; private set; }

        public long Start()
        {
            (next, count) = (0, track.Read(changes));
            return Time = count == 0 ? Never : changes[0].Time.Picoseconds;
        }

        /// <summary>Moves past the next change and returns the bits that it turned over.</summary>
        public ulong Take()
        {
            ulong toggles = levels ^ changes[next++].Levels;
            levels ^= toggles;
            Time = next < count ? changes[next].Time.Picoseconds : Start();
            return toggles;
        }
    }
}
