using Htm16xx.Sim.Captures.Binary;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Pico;

/// <summary>Plays a <see cref="LacFile"/>.</summary>
internal sealed class LacReader : TrackReader
{
    private readonly LacFile file;
    private readonly SampleClock clock;

    public LacReader(string name, LacFile file, long? sampleRateHz)
    {
        this.file = file;
        (Sampling, clock) = Timing(file.RateHz, sampleRateHz);
        if (file.Samples > clock.LastSample)
            throw CaptureLimits.TooLong(name);
        foreach (long start in file.BurstStarts)
            AddGap(new Gap(clock.TimeOf(start - 1), clock.TimeOf(start)));
        if (file.BurstStarts.Count() is > 0 and int gaps)
        {
            Notes.Add($"The capture is {gaps + 1} bursts. The gaps between them are left out of the times, and whatever the bus did in "
                + "them was not checked. Capture without burst mode to see it all.");
        }
    }

    public override string Format => "Pico LogicAnalyzer capture";

    public override IReadOnlyList<Channel> Channels => file.Channels;

    public override Sampling Sampling { get; }

    protected override IEnumerable<Track> OpenTracks(List<Selected> selected) => selected.Select(each =>
        new BitTrack(new MemoryStream(file.Levels[file.Channels.IndexOf(each.Channel)]), file.Samples, each.Bits, clock));
}
