using System.IO.Compression;
using System.Text.Json;
using Htm16xx.Sim.Captures.Binary;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Saleae;

/// <summary>The digital channels of a Saleae Logic 2 capture (.sal). The format is undocumented, so other versions are refused.</summary>
internal sealed class SalReader : TrackReader
{
    public const string UseExport = "In Logic 2, use File > Export Raw Data and choose Binary or CSV.";

    private readonly Archive archive;
    private readonly Dictionary<int, ZipArchiveEntry> members = [];
    private readonly SampleClock clock;
    private readonly long statedHz;

    public SalReader(Archive archive, long? sampleRateHz)
    {
        this.archive = archive;
        foreach (var (number, entry) in archive.Numbered("digital-", ".bin"))
            members[number] = entry;
        if (members.Count > CaptureLimits.Channels)
            throw CaptureLimits.TooManyChannels(archive.Name);
        if (members.Count == 0)
            throw archive.Refuse($"is a Saleae capture with no digital channel that can be read. {UseExport}");
        if (archive.Numbered("analog-", ".bin").Count > 0)
            Notes.Add($"The analog channels of a .sal file are not read. {UseExport}");

        var names = ReadNames();
        Channels = [.. members.Keys.Order().Select(number => new Channel(number, names.GetValueOrDefault(number) ?? $"Channel {number}"))];
        using var first = new SalChunks(archive, members[Channels[0].Index]);
        statedHz = first.RateHz;
        (Sampling, clock) = Timing(statedHz, sampleRateHz);
    }

    public override string Format => "Saleae capture";

    public override IReadOnlyList<Channel> Channels { get; }

    public override Sampling Sampling { get; }

    protected override IEnumerable<Track> OpenTracks(List<Selected> selected)
    {
        foreach (var (channel, bits) in selected)
        {
            var chunks = new SalChunks(archive, members[channel.Index]);
            if (chunks.RateHz != statedHz)
                throw archive.Refuse($"has digital channels with different sample rates. {UseExport}");
            yield return new SalTrack(archive.Name, chunks, bits, clock);
        }
    }

    private static JsonElement? Field(JsonElement? parent, string name, JsonValueKind kind) =>
        parent is { ValueKind: JsonValueKind.Object } found && found.TryGetProperty(name, out var value) && value.ValueKind == kind
            ? value
            : null;

    private Dictionary<int, string> ReadNames()
    {
        var names = new Dictionary<int, string>();
        try
        {
            using var meta = JsonDocument.Parse(archive.ReadMetadata("meta.json"));
            if (Field(Field(meta.RootElement, "data", JsonValueKind.Object), "rowsSettings", JsonValueKind.Array) is not { } rows)
                return names;
            foreach (var row in rows.EnumerateArray())
            {
                var channel = Field(row, "channel", JsonValueKind.Object);
                var number = Field(channel, "deviceChannel", JsonValueKind.Number) ?? Field(channel, "index", JsonValueKind.Number);
                if (Field(channel, "type", JsonValueKind.String)?.GetString() != "Analog" && number is { } key
                    && key.TryGetInt32(out int index)
                    && Field(row, "name", JsonValueKind.String)?.GetString() is { Length: > 0 } name)
                    names.TryAdd(index, name);
            }

            return names;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            throw archive.Damaged("meta.json", "is not valid JSON");
        }
    }
}
