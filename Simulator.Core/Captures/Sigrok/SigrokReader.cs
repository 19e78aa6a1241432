using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using Htm16xx.Sim.Captures.Binary;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Sigrok;

/// <summary>sigrok and PulseView sessions (.sr), versions 1 and 2: logic samples of any width, and analog channels.</summary>
internal sealed class SigrokReader : TrackReader
{
    private readonly Archive archive;
    private readonly SampleClock clock;
    private readonly List<ZipArchiveEntry> logic;
    private readonly int unitSize;
    private LogicTrack? logicTrack;

    public SigrokReader(Archive archive, long? sampleRateHz)
    {
        this.archive = archive;
        if (archive.Has("version") && Encoding.ASCII.GetString(archive.ReadMetadata("version")).Trim() is not ("1" or "2"))
            throw archive.Refuse("is a sigrok session of a version other than 1 and 2. Convert it: sigrok-cli -i FILE -O vcd");
        var metadata = new IniFile(archive, "metadata");
        (Sampling, clock) = Timing(metadata.SampleRate, sampleRateHz);

        var probes = metadata.Channels("probe", first: 1);
        var analog = metadata.Channels("analog", first: 1).ConvertAll(channel => channel with { IsAnalog = true });
        long total = metadata.Number("total probes") ?? (probes.Count == 0 ? 0 : probes[^1].Index + 1);
        long unit = metadata.Number("unitsize") ?? ((total / 8) + Math.Sign(total % 8));
        if (total > CaptureLimits.Channels || unit > CaptureLimits.Channels / 8)
            throw CaptureLimits.TooManyChannels(archive.Name);
        unitSize = (int)unit;
        logic = Chunks(metadata.Text("capturefile") ?? "logic-1");
        if (probes.Count == 0 && logic.Count > 0)
            probes = [.. Enumerable.Range(0, (int)Math.Min(total, 8 * unit)).Select(index => new Channel(index, $"D{index}"))];

        if (probes.Count > 0 && unitSize == 0)
            throw archive.Damaged("metadata", "has logic channels and a unitsize of 0");
        if (probes.RemoveAll(probe => probe.Index >= 8 * unitSize) is > 0 and int unstored)
            Notes.Add($"The samples are too narrow to hold every channel that is named, so the last {unstored} were left out.");
        if (analog.Exists(channel => probes.Exists(probe => probe.Index == channel.Index)))
            throw archive.Damaged("metadata", "gives one number to a logic and an analog channel");
        Channels = [.. probes, .. analog];
        if (Channels.Count == 0)
            throw archive.Refuse("is a sigrok session with no channels. Enable the bus's channels and capture again.");
    }

    public override string Format => "sigrok session";

    public override IReadOnlyList<Channel> Channels { get; }

    public override Sampling Sampling { get; }

    public override bool UsesSeveralCores => logicTrack is { IsParallel: true };

    protected override IEnumerable<Track> OpenTracks(List<Selected> selected)
    {
        var analog = selected.FindAll(line => line.Channel.IsAnalog).ConvertAll(line => (line, (IVoltSource)Volts(line.Channel)));
        if (analog.Count > 0)
            yield return new AnalogTrack(analog, UnfinishedRises);
        if (analog.Count == selected.Count)
            yield break;

        CountSamples(logic, unitSize, "logic-1");
        var bits = selected.Where(line => !line.Channel.IsAnalog).Select(line => (line.Channel.Index, line.Bits));
        yield return logicTrack = new LogicTrack(archive, logic, new SampleLayout(unitSize, bits), clock);
    }

    private List<ZipArchiveEntry> Chunks(string name) => archive.Find(name) is { } whole ? [whole] : archive.Series(name + "-", first: 1);

    private VoltSource Volts(Channel channel)
    {
        string name = $"analog-1-{channel.Index + 1}";
        var chunks = Chunks(name);
        return new VoltSource(archive.Open(chunks), CountSamples(chunks, sizeof(float), name), clock);
    }

    private long CountSamples(List<ZipArchiveEntry> chunks, int size, string name)
    {
        var (samples, rest) = Math.DivRem(archive.SizeOf(chunks), size);
        if (rest != 0)
            throw archive.Damaged(chunks[^1].FullName, "ends inside a sample");
        if (samples == 0)
            throw archive.Refuse($"holds no samples in {name}. Capture again, and save once the run has ended.");
        return samples <= clock.LastSample ? samples : throw CaptureLimits.TooLong(archive.Name);
    }

    private sealed class VoltSource(Stream stream, long samples, SampleClock clock) : IVoltSource
    {
        private long next;

        public double Progress => (double)next / samples;

        public int Read(Span<float> volts, Span<SimTime> times)
        {
            int count = (int)Math.Min(volts.Length, samples - next);
            stream.ReadExactly(MemoryMarshal.AsBytes(volts[..count]));
            var stretch = clock.From(next);
            for (int i = 0; i < count; i++)
                times[i] = stretch.TimeOf(i);
            next += count;
            return count;
        }

        public void Dispose() => stream.Dispose();
    }
}
