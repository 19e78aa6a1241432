using System.IO.Compression;
using Htm16xx.Sim.Captures.Binary;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Sigrok;

/// <summary>
/// A session's logic samples. Unpacking is most of the work and each chunk is packed alone, so segments are scanned on every core.
/// </summary>
internal sealed class LogicTrack : Track
{
    private const int MinSegmentBytes = 2 << 20;
    private const int ScannersForEachThread = 2;

    private readonly Archive archive;
    private readonly Queue<Segment> unscanned = [];
    private readonly SegmentScanner[] scanners;
    private readonly OrderedWork<SegmentScanner> work;
    private readonly long sampleCount;
    private SegmentScanner? current;
    private bool opensSegment;
    private ulong? levels;
    private long samplesRead;

    public LogicTrack(Archive archive, List<ZipArchiveEntry> chunks, SampleLayout layout, SampleClock clock)
    {
        this.archive = archive;
        long bytes = 0;
        int first = 0;
        for (int i = 0; i < chunks.Count; i++)
        {
            bytes += chunks[i].Length;
            if (i < chunks.Count - 1 && (bytes < MinSegmentBytes || bytes % layout.Size != 0))
                continue;
            unscanned.Enqueue(new Segment(chunks[first..(i + 1)], sampleCount));
            sampleCount += bytes / layout.Size;
            first = i + 1;
            bytes = 0;
        }

        End = clock.TimeOf(sampleCount - 1);
        work = new OrderedWork<SegmentScanner>("Session unpacker", unscanned.Count);
        scanners = new SegmentScanner[Math.Min(unscanned.Count, ScannersForEachThread * work.Threads)];
        for (int i = 0; i < scanners.Length; i++)
        {
            scanners[i] = new SegmentScanner(layout, clock);
            ScanAhead(scanners[i]);
        }
    }

    public bool IsParallel => work.Threads > 1;

    public override double Progress => (double)samplesRead / sampleCount;

    public override int Read(Span<PinChange> block)
    {
        while (current is not null || !work.IsEmpty)
        {
            if (current is null)
            {
                current = work.Take();
                opensSegment = true;
            }

            int count = current.Take(opensSegment ? block[..1] : block);
            if (count == 0)
            {
                ScanOn(current);
                continue;
            }

            // A segment opens with its first levels, which are no change if the one before ended on them.
            bool repeats = opensSegment && block[0].Levels == levels;
            levels = block[count - 1].Levels;
            opensSegment = false;
            if (!repeats)
                return count;
        }

        return 0;
    }

    public override void Dispose()
    {
        work.Dispose();
        foreach (SegmentScanner scanner in scanners)
            scanner.Dispose();
    }

    /// <summary>Goes on once all that the scanner kept has been taken: with the rest of its segment, or with a new one.</summary>
    private void ScanOn(SegmentScanner scanner)
    {
        samplesRead = scanner.Sample;
        if (!scanner.HasEnded)
        {
            scanner.Scan();
            return;
        }

        current = null;
        ScanAhead(scanner);
    }

    private void ScanAhead(SegmentScanner scanner)
    {
        if (!unscanned.TryDequeue(out Segment? segment))
            return;
        work.Add(() =>
        {
            scanner.Start(IsParallel ? archive.OpenForAnyThread(segment.Chunks) : archive.Open(segment.Chunks), segment.FirstSample);
            scanner.Scan();
            return scanner;
        });
    }

    private sealed record Segment(List<ZipArchiveEntry> Chunks, long FirstSample);
}
