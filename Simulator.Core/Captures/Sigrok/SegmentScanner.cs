using Htm16xx.Sim.Captures.Binary;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Sigrok;

/// <summary>
/// Unpacks a run of logic samples and keeps those that change, a buffer at a time; the first sample always counts as one.
/// They are kept in three bytes or so each, which is what passes between cores, and become changes only when taken.
/// </summary>
internal sealed class SegmentScanner(SampleLayout layout, SampleClock clock) : IDisposable
{
    // Room for the usual 4 MB chunk of a very busy bus, so that one thread can finish it before its turn comes.
    private const int KeptBytes = 3 << 20;

    private const int MaxPieces = 1 << 12;

    // Small enough to stay in the cache from unpacking, through the CRC, to the search.
    private const int UnpackBytes = 1 << 18;

    private readonly int pieceBytes = Math.Min(EdgeFinder.MaxBytes, SampleClock.StretchLength) / layout.Size * layout.Size;
    private readonly byte[] samples = GC.AllocateUninitializedArray<byte>(layout.Size + (UnpackBytes / layout.Size * layout.Size));

    // Each kept sample's place in its piece, and its bytes. Each piece's first sample, and where its kept samples end.
    private readonly ushort[] places = GC.AllocateUninitializedArray<ushort>(KeptBytes / (2 + layout.Size));
    private readonly byte[] values = GC.AllocateUninitializedArray<byte>(KeptBytes / (2 + layout.Size) * layout.Size);
    private readonly Queue<(long FirstSample, int End)> pieces = [];
    private Stream? stream;
    private bool isFirst;
    private int next;
    private int filled;
    private int kept;
    private int taken;

    public bool HasEnded => stream is null;

    /// <summary>The number of the next sample to be searched.</summary>
    public long Sample { get; private set; }

    public void Start(Stream source, long firstSample) => (stream, Sample, isFirst, next, filled) = (source, firstSample, true, 0, 0);

    /// <summary>Searches on, once all that was kept has been taken.</summary>
    public void Scan()
    {
        (kept, taken) = (0, 0);
        while (places.Length - kept > pieceBytes && pieces.Count < MaxPieces && (next < filled || Unpack()))
        {
            int length = Math.Min(pieceBytes, filled - next), before = kept;
            var piece = samples.AsSpan(next, layout.Size + length);
            int found = 0;
            if (isFirst)
                (places[kept], found, isFirst) = (0, 1, false);
            found += EdgeFinder.Find(piece, layout, places.AsSpan(kept + found));
            Keep(piece[layout.Size..], places.AsSpan(kept, found));
            if (kept > before)
                pieces.Enqueue((Sample, kept));
            next += length;
            Sample += length / layout.Size;
        }
    }

    /// <summary>Gives the next of the changes that were kept; 0 when there are none left.</summary>
    public int Take(Span<PinChange> block)
    {
        int count = 0;
        while (count < block.Length && pieces.TryPeek(out var piece))
        {
            int length = Math.Min(block.Length - count, piece.End - taken);
            Expand(clock.From(piece.FirstSample), block.Slice(count, length));
            (count, taken) = (count + length, taken + length);
            if (taken == piece.End)
                pieces.Dequeue();
        }

        return count;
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
        if (isFirst)
            samples.AsSpan(size, size).CopyTo(samples);
        if (filled == 0)
            Dispose();
        return filled > 0;
    }

    // The offsets of the bytes that changed become the places of their samples.
    private void Keep(ReadOnlySpan<byte> piece, Span<ushort> offsets)
    {
        int size = layout.Size, count = 0;
        var to = values.AsSpan(kept * size, offsets.Length * size);
        if (size == 1)
        {
            for (; count < offsets.Length; count++)
                to[count] = piece[offsets[count]];
        }
        else
        {
            foreach (ushort offset in offsets)
            {
                int place = offset / size;
                if (count > 0 && offsets[count - 1] == place)
                    continue;
                piece.Slice(place * size, size).CopyTo(to[(count * size)..]);
                offsets[count++] = (ushort)place;
            }
        }

        kept += count;
    }

    private void Expand(SampleClock.Stretch stretch, Span<PinChange> changes)
    {
        int size = layout.Size;
        var at = places.AsSpan(taken, changes.Length);
        if (size == 1)
        {
            var levels = layout.Levels.AsSpan(0, 256);
            var bytes = values.AsSpan(taken, changes.Length);
            for (int i = 0; i < changes.Length; i++)
                changes[i] = new PinChange(stretch.TimeOf(at[i]), levels[bytes[i]]);
            return;
        }

        for (int i = 0; i < changes.Length; i++)
            changes[i] = new PinChange(stretch.TimeOf(at[i]), layout.LevelsOf(values.AsSpan((taken + i) * size)));
    }
}
