using System.IO.Compression;
using System.Runtime.ExceptionServices;
using Htm16xx.Sim.Captures.Binary;
using Htm16xx.Sim.Protocols.ThreeWire;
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

    private readonly Archive archive;
    private readonly List<Segment> segments = [];
    private readonly Slot[] slots;
    private readonly Thread[] helpers;
    private readonly long sampleCount;
    private readonly object gate = new();
    private int current = -1;
    private int unclaimed;
    private bool stopped;
    private bool opensSegment;
    private ulong? levels;
    private long samplesRead;

    public LogicTrack(Archive archive, List<ZipArchiveEntry> chunks, SampleLayout layout, SampleClock clock)
    {
        this.archive = archive;
        long bytes = 0;
        for (int first = 0, i = 0; i < chunks.Count; i++)
        {
            bytes += chunks[i].Length;
            if (i < chunks.Count - 1 && (bytes < MinSegmentBytes || bytes % layout.Size != 0))
                continue;
            segments.Add(new Segment(chunks[first..(i + 1)], sampleCount));
            (first, sampleCount, bytes) = (i + 1, sampleCount + (bytes / layout.Size), 0);
        }

        End = clock.TimeOf(sampleCount - 1);
        helpers = new Thread[Math.Min(Math.Min(Environment.ProcessorCount, segments.Count) - 1, MaxHelpers)];
        slots = new Slot[Math.Min(segments.Count, (2 * helpers.Length) + 2)];
        for (int i = 0; i < slots.Length; i++)
            slots[i] = new Slot(new SegmentScanner(layout, clock));
        for (int i = 0; i < helpers.Length; i++)
            (helpers[i] = new Thread(() => Work(until: null)) { IsBackground = true, Name = "Session unpacker" }).Start();
    }

    public bool IsParallel => helpers.Length > 0;

    public override double Progress => (double)samplesRead / sampleCount;

    public override int Read(Span<PinChange> block)
    {
        while (current < segments.Count)
        {
            var scanner = current < 0 ? null : slots[current % slots.Length].Scanner;
            int count = scanner?.Take(opensSegment ? block[..1] : block) ?? 0;
            if (count > 0)
            {
                // A segment opens with its first levels, which are no change if the one before ended on them.
                bool repeats = opensSegment && block[0].Levels == levels;
                (levels, opensSegment) = (block[count - 1].Levels, false);
                if (repeats)
                    continue;
                return count;
            }

            samplesRead = scanner?.Sample ?? 0;
            if (scanner is { HasEnded: false })
                scanner.Scan();
            else
                NextSegment();
        }

        return 0;
    }

    public override void Dispose()
    {
        lock (gate)
        {
            stopped = true;
            Monitor.PulseAll(gate);
        }

        foreach (var helper in helpers)
            helper.Join();
        foreach (var slot in slots)
            slot.Scanner.Dispose();
    }

    private void NextSegment()
    {
        lock (gate)
        {
            if (current >= 0)
                slots[current % slots.Length].IsReady = false;
            current++;
            Monitor.PulseAll(gate);
        }

        if (current == segments.Count)
            return;
        var slot = slots[current % slots.Length];
        Work(until: slot);
        slot.Failure?.Throw();
        opensSegment = true;
    }

    // Scans unclaimed segments until the slot is ready, or with no slot, until the track is closed.
    private void Work(Slot? until)
    {
        while (Claim(until) is { } index)
        {
            var (slot, segment) = (slots[index % slots.Length], segments[index]);
            try
            {
                slot.Scanner.Start(archive.Open(segment.Chunks), segment.FirstSample);
                slot.Scanner.Scan();
            }
            catch (Exception e)
            {
                slot.Failure = ExceptionDispatchInfo.Capture(e);
            }

            lock (gate)
            {
                slot.IsReady = true;
                Monitor.PulseAll(gate);
            }
        }
    }

    private int? Claim(Slot? until)
    {
        lock (gate)
        {
            while (!stopped && until is not { IsReady: true })
            {
                if (unclaimed < Math.Min(segments.Count, Math.Max(current, 0) + slots.Length))
                    return unclaimed++;
                Monitor.Wait(gate);
            }

            return null;
        }
    }

    private sealed record Segment(List<ZipArchiveEntry> Chunks, long FirstSample);

    private sealed class Slot(SegmentScanner scanner)
    {
        public SegmentScanner Scanner => scanner;

        public bool IsReady { get; set; }

        public ExceptionDispatchInfo? Failure { get; set; }
    }
}
