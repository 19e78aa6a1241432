using Htm16xx.Sim.Captures.Binary;

namespace Htm16xx.Sim.Captures.Sigrok;

/// <summary>Unpacks a run of logic samples and lists its changes, a buffer at a time. The first is the first sample's levels.</summary>
internal sealed class SegmentScanner(SampleLayout layout, SampleClock clock) : IDisposable
{
    // Room for the usual 4 MB chunk of a busy bus, so that one thread can finish it before its turn comes.
    private const int MaxChanges = 1 << 18;

    // Small enough to stay in the cache from unpacking, through the CRC, to the search.
    private const int UnpackBytes = 1 << 18;

    private readonly int pieceBytes = SampleClock.StretchLength / layout.Size * layout.Size;
    private readonly byte[] samples = GC.AllocateUninitializedArray<byte>(layout.Size + (UnpackBytes / layout.Size * layout.Size));
    private readonly int[] offsets = new int[SampleClock.StretchLength + EdgeFinder.Slack];
    private PinChange[] changes = [];
    private Stream? stream;
    private long sample;
    private bool isFirst;
    private int next;
    private int filled;
    private int count;

    public ReadOnlySpan<PinChange> Changes => changes.AsSpan(0, count);

    public bool HasEnded => stream is null;

    /// <summary>The number of the next sample to be searched.</summary>
    public long Sample => sample;

    public void Start(Stream source, long firstSample, long sampleCount)
    {
        (stream, sample, isFirst, next, filled) = (source, firstSample, true, 0, 0);
        int room = (int)Math.Min(sampleCount, MaxChanges) + SampleClock.StretchLength + 1;
        if (changes.Length < room)
            changes = GC.AllocateUninitializedArray<PinChange>(room);
    }

    /// <summary>Replaces <see cref="Changes"/> with the next ones.</summary>
    public void Scan()
    {
        count = 0;
        while (changes.Length - count > SampleClock.StretchLength && (next < filled || Unpack()))
        {
            int length = Math.Min(pieceBytes, filled - next);
            var piece = samples.AsSpan(next, layout.Size + length);
            var found = offsets.AsSpan(0, EdgeFinder.Find(piece, layout, offsets));
            if (!found.IsEmpty)
                count += layout.Size == 1 ? ListNarrow(piece[1..], found) : List(piece[layout.Size..], found);
            next += length;
            sample += length / layout.Size;
        }
    }

    public void Dispose()
    {
        stream?.Dispose();
        stream = null;
    }

    // The buffer opens with the sample before, so that a change between two reads is seen.
    private bool Unpack()
    {
        int size = layout.Size;
        samples.AsSpan(filled, size).CopyTo(samples);
        (next, filled) = (0, stream!.ReadAtLeast(samples.AsSpan(size), samples.Length - size, throwOnEndOfStream: false));
        if (filled == 0)
        {
            Dispose();
            return false;
        }

        if (isFirst)
        {
            samples.AsSpan(size, size).CopyTo(samples);
            changes[count++] = new PinChange(clock.TimeOf(sample), layout.LevelsOf(samples));
            isFirst = false;
        }

        return true;
    }

    private int List(ReadOnlySpan<byte> piece, ReadOnlySpan<int> found)
    {
        var stretch = clock.From(sample);
        int listed = 0, last = -1;
        foreach (int offset in found)
        {
            int index = offset / layout.Size;
            if (index != last)
                changes[count + listed++] = new PinChange(stretch.TimeOf(index), layout.LevelsOf(piece[(index * layout.Size)..]));
            last = index;
        }

        return listed;
    }

    // List, for the usual sample of one byte.
    private int ListNarrow(ReadOnlySpan<byte> piece, ReadOnlySpan<int> found)
    {
        var stretch = clock.From(sample);
        var levels = layout.Levels.AsSpan(0, 256);
        var listed = changes.AsSpan(count, found.Length);
        for (int i = 0; i < found.Length; i++)
            listed[i] = new PinChange(stretch.TimeOf(found[i]), levels[piece[found[i]]]);
        return found.Length;
    }
}
