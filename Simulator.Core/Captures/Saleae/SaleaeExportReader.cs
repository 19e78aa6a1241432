using Htm16xx.Sim.Captures.Binary;
using Htm16xx.Sim.Captures.Rates;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Saleae;

/// <summary>A Saleae Logic 2 binary export: a file for each digital or analog channel.</summary>
internal sealed class SaleaeExportReader : TrackReader
{
    private const int EdgesForRate = 2048;

    private readonly Dictionary<Channel, ExportFile> files = [];
    private readonly CancellationToken cancellation;
    private readonly long? userHz;
    private readonly (long? RateHz, bool IsInferred) digital;
    private long? analogHz;

    public SaleaeExportReader(string name, List<ExportFile> exported, long? sampleRateHz, CancellationToken cancellation)
    {
        (userHz, this.cancellation) = (sampleRateHz, cancellation);

        // One input can be exported both ways, so analog channels are numbered after the digital ones.
        int firstAnalog = exported.Max(file => file.IsAnalog ? 0 : file.Number + 1);
        foreach (var file in exported)
        {
            var channel = file.IsAnalog
                ? new Channel(firstAnalog + file.Number, $"Analog {file.Number}", IsAnalog: true)
                : new Channel(file.Number, $"Channel {file.Number}");
            if (!files.TryAdd(channel, file))
                throw InputException.In(name, $"has two files for {channel.Name}. Export the capture again, to an empty folder.");
        }

        Channels = [.. files.Keys.OrderBy(channel => channel.Index)];
        digital = DigitalRate(exported.FindAll(file => !file.IsAnalog));
        analogHz = firstAnalog == 0 ? RateOf(new AnalogExport(exported[0], cancellation)) : null;
    }

    public override string Format => "Saleae binary export";

    public override IReadOnlyList<Channel> Channels { get; }

    /// <summary>Analog channels are the slower, so theirs is the rate once one is selected.</summary>
    public override Sampling Sampling => Sampling.Exact with { RateHz = userHz ?? analogHz ?? digital.RateHz };

    public override bool RateIsInferred => (userHz ?? analogHz) is null && digital.IsInferred;

    protected override IEnumerable<Track> OpenTracks(List<Selected> selected)
    {
        var analog = selected.Where(line => line.Channel.IsAnalog)
            .Select(line => (Line: line, Source: new AnalogExport(files[line.Channel], cancellation))).ToList();
        analogHz = analog.Min(each => RateOf(each.Source));
        foreach (var together in analog.GroupBy(each => each.Source.Timing))
            yield return new AnalogTrack([.. together.Select(each => (each.Line, (IVoltSource)each.Source))], UnfinishedRises);
        foreach (var (channel, bits) in selected.Where(line => !line.Channel.IsAnalog))
        {
            var track = new DigitalExport(files[channel], bits, cancellation);
            if (track.HasGaps)
                Notes.Add($"{channel.Name} was recorded in several stretches. Its level is taken to hold through the gaps.");
            yield return track;
        }
    }

    private static long? RateOf(AnalogExport source) => source.Timing.Rate > 0 ? (long)Math.Round(source.Timing.Rate) : null;

    // Version 0 states no rate, but its edges lie on the analyzer's grid.
    private (long? RateHz, bool IsInferred) DigitalRate(List<ExportFile> exported)
    {
        var times = new List<long>();
        var block = new PinChange[EdgesForRate];
        foreach (var file in exported)
        {
            using var track = new DigitalExport(file, 1, cancellation);
            if (track.RateHz is { } stated)
                return (stated, false);
            times.AddRange(block[..track.Read(block)].Skip(1).Select(change => change.Time.Picoseconds));
        }

        long? rate = SampleGrid.RateOf([.. times.Order().Take(EdgesForRate)], quantum: 1);
        return rate < SimTime.PerSecond ? (rate, true) : (null, false);
    }
}
