using System.IO.Compression;
using Htm16xx.Sim.Captures.Binary;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Sigrok;

/// <summary>
/// A session's logic samples. Unpacking is most of the work and each chunk is packed alone, so helper threads scan segments
/// ahead of the reader, and the reader scans one itself whenever it would otherwise wait.
/// </summary>
internal sealed class LogicTrack : Track
{
    private const int MinSegmentBytes = 2 << 20;
    private const int MaxHelpers = 3;
    private const int ScannersForEachThread = 2;

    private readonly Archive archive;
    private readonly Queue<Segment> unscanned = [];
    private readonly Queue<Task<SegmentScanner>> ahead = [];
    private readonly SegmentScanner[] scanners;
    private readonly Workers helpers;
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
        int helperCount = Math.Min(Math.Min(Environment.ProcessorCount, unscanned.Count) - 1, MaxHelpers);
        IsParallel = helperCount > 0;
        helpers = new Workers("Session unpacker", helperCount);
        scanners = new SegmentScanner[Math.Min(unscanned.Count, ScannersForEachThread * (helperCount + 1))];
        for (int i = 0; i < scanners.Length; i++)
        {
            scanners[i] = new SegmentScanner(layout, clock);
            ScanAhead(scanners[i]);
        }
    }

    public bool IsParallel { get; }

    public override double Progress => (double)samplesRead / sampleCount;

    public override int Read(Span<PinChange> block)
    {
        while (current is not null || ahead.Count > 0)
        {
            if (current is null)
            {
                current = helpers.HelpUntil(ahead.Peek());
                ahead.Dequeue();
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
        helpers.DisposeAndWait();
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
        ahead.Enqueue(helpers.Start(() =>
        {
            scanner.Start(IsParallel ? archive.OpenForAnyThread(segment.Chunks) : archive.Open(segment.Chunks), segment.FirstSample);
            scanner.Scan();
            return scanner;
        }));
    }

    private sealed record Segment(List<ZipArchiveEntry> Chunks, long FirstSample);
}
