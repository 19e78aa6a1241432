using Htm16xx.Sim.Captures.Binary;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.DsView;

/// <summary>DSView logic captures (.dsl), versions 2 and 3.</summary>
internal sealed class DsViewReader : TrackReader
{
    private readonly Archive archive;
    private readonly SampleClock clock;
    private readonly long sampleCount;

    public DsViewReader(Archive archive, long? sampleRateHz)
    {
        this.archive = archive;
        var header = new IniFile(archive, "header");
        if (header.Number("version") is not (2 or 3))
            throw archive.Refuse("is a DSView capture of a version other than 2 and 3. Export it from DSView as VCD or CSV.");
        if (header.Number("device mode") is not (0 or null))
            throw archive.Refuse("is a DSView oscilloscope or analog capture, and only logic ones are read. Export it from DSView as CSV.");
        (Sampling, clock) = Timing(header.SampleRate, sampleRateHz);
        sampleCount = header.Number("total samples") ?? throw archive.Damaged("header", "has no \"total samples\"");
        if (sampleCount > clock.LastSample)
            throw CaptureLimits.TooLong(archive.Name);

        // A channel may be named and have no samples.
        Channels = header.Channels("probe", first: 0).FindAll(channel => archive.Has($"L-{channel.Index}/0"));
        if (Channels.Count == 0 || sampleCount == 0)
            throw archive.Refuse("is a DSView capture with no samples. Capture again, and save once the run has ended.");
        if (SamplesBetweenCursors(header) is long saved)
        {
            Notes.Add($"The file holds {saved} of the {sampleCount} samples in its header, as when DSView saves between cursors. "
                + "Times count from the first that it holds.");
            sampleCount = saved;
        }
    }

    public override string Format => "DSView capture";

    public override IReadOnlyList<Channel> Channels { get; }

    public override Sampling Sampling { get; }

    // Saving a range, DSView states the whole capture's length. Its count of blocks is true, and tells such a file from a damaged one.
    private long? SamplesBetweenCursors(IniFile header)
    {
        var series = Channels.Select(channel => archive.Series($"L-{channel.Index}/", first: 0));
        long bytes = archive.SizeOf(series.First());
        bool isRange = bytes > 0 && bytes < sampleCount / 8
            && series.All(blocks => blocks.Count == header.Number("total blocks") && archive.SizeOf(blocks) == bytes);
        return isRange ? 8 * bytes : null;
    }

    protected override IEnumerable<Track> OpenTracks(List<Selected> selected)
    {
        foreach (var (channel, bits) in selected)
        {
            var blocks = archive.Series($"L-{channel.Index}/", first: 0);
            long stored = archive.SizeOf(blocks);

            // A last byte that is not full may be left out.
            if (stored < sampleCount / 8 || stored == 0)
                throw archive.Damaged($"L-{channel.Index}", $"holds {8 * stored} of the {sampleCount} samples in the header");
            yield return new BitTrack(archive.Open(blocks), Math.Min(sampleCount, 8 * stored), bits, clock);
        }
    }
}
