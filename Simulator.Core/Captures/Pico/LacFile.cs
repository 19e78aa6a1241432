using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Htm16xx.Sim.Captures.Pico;

/// <summary>
/// A capture saved by the Raspberry Pi Pico LogicAnalyzer (.lac): JSON with <c>Settings</c> and the samples. From version 6 each channel
/// has its own, a byte each in base 64. Before that one list has a number for each sample, whose nth bit is the nth channel listed.
/// </summary>
internal sealed class LacFile
{
    public const int MostBytes = 64 << 20;
    public const int MostChannels = 128;

    private readonly string name;

    private LacFile(string name, JsonElement root)
    {
        this.name = name;
        JsonElement settings = Find(root, "Settings") ?? throw Damaged("it has no Settings");
        RateHz = Whole(settings, "Frequency") is > 0 and int rate ? rate : null;
        JsonElement[] listed = Find(settings, "CaptureChannels") is { ValueKind: JsonValueKind.Array } list
            ? [.. list.EnumerateArray().Take(MostChannels + 1)]
            : throw Damaged("it has no list of CaptureChannels");
        if (listed.Length > MostChannels)
            throw InputException.In(name, $"has more than the limit of {MostChannels} channels. Save only the channels of the bus.");
        ReadChannels(listed, Find(root, "ChannelTexts"));
        if (Find(root, "Samples") is { ValueKind: JsonValueKind.Array } words && words.GetArrayLength() > 0)
            ReadWords(words);
        else
            ReadEachChannel(listed);
        if (Samples == 0 || Channels.Count == 0)
            throw InputException.In(name, "is a LogicAnalyzer capture with no samples. Capture again, and save once the run has ended.");
        ReadBursts(settings);
    }

    public long? RateHz { get; }

    public List<Channel> Channels { get; } = [];

    /// <summary>For each of <see cref="Channels"/>, a bit for each sample, lowest first.</summary>
    public List<byte[]> Levels { get; } = [];

    public int Samples { get; private set; }

    /// <summary>The first sample of each burst but the first. The analyzer waited for its trigger before each.</summary>
    public IEnumerable<long> BurstStarts { get; private set; } = [];

    public static bool IsStartedBy(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> text = WithoutMark(head).TrimStart(" \t\r\n"u8);
        return text.StartsWith("{"u8)
            && (text.IndexOf("\"CaptureChannels\""u8) >= 0 || text[1..].TrimStart(" \t\r\n"u8).StartsWith("\"Settings\""u8));
    }

    public static LacFile Read(string name, Stream stream, long length)
    {
        if (length > MostBytes)
            throw InputException.In(name, $"is larger than the limit of {MostBytes >> 20} MB for a .lac file. Export it as CSV.");
        var bytes = new byte[length];
        stream.ReadExactly(bytes);
        try
        {
            using var document = JsonDocument.Parse(bytes.AsMemory(bytes.Length - WithoutMark(bytes).Length));
            return new LacFile(name, document.RootElement);
        }
        catch (JsonException fault)
        {
            throw InputException.In(name, $"is a LogicAnalyzer capture that is cut off or damaged, at byte {fault.BytePositionInLine + 1} "
                + $"of line {fault.LineNumber + 1}. Save it again.");
        }
        catch (InvalidOperationException)
        {
            throw InputException.In(name, "is a LogicAnalyzer capture with a name that is not valid text. Save it again.");
        }
    }

    private static ReadOnlySpan<byte> WithoutMark(ReadOnlySpan<byte> bytes) => bytes.StartsWith("\uFEFF"u8) ? bytes[3..] : bytes;

    private static JsonElement? Find(JsonElement parent, string property) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(property, out JsonElement found)
        && found.ValueKind != JsonValueKind.Null
            ? found
            : null;

    private static string TextOf(JsonElement? value) => value is { ValueKind: JsonValueKind.String } text ? text.GetString()!.Trim() : "";

    private static void Set(byte[] levels, int sample) => levels[sample / 8] |= (byte)(1 << (sample % 8));

    private InputException Damaged(string fault) =>
        InputException.In(name, $"is not a whole LogicAnalyzer capture: {fault}. Save it again.");

    private int? Whole(JsonElement parent, string property) => Find(parent, property) is { } value ? AsWhole(value, property) : null;

    private int AsWhole(JsonElement value, string what) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetInt32(out int number) && number >= 0
            ? number
            : throw Damaged($"{what} is not a whole number");

    // The program counts its channels from 1 where it shows them.
    private void ReadChannels(JsonElement[] listed, JsonElement? oldNames)
    {
        string[] texts = oldNames is { ValueKind: JsonValueKind.Array } names
            ? [.. names.EnumerateArray().Take(MostChannels).Select(each => TextOf(each))]
            : [];
        foreach ((int place, JsonElement channel) in listed.Index())
        {
            bool isBare = channel.ValueKind != JsonValueKind.Object;
            int number = isBare ? AsWhole(channel, "a channel") : Whole(channel, "ChannelNumber") ?? place;
            if (number >= MostChannels || Channels.Exists(other => other.Index == number))
                throw Damaged($"channel {number} is listed twice, or is past the limit of {MostChannels}");
            string given = TextOf(Find(channel, "ChannelName")) is { Length: > 0 } own ? own : texts.ElementAtOrDefault(place) ?? "";
            Channels.Add(new Channel(number, given.Length > 0 ? given : $"Channel {number + 1}"));
        }
    }

    private void ReadWords(JsonElement words)
    {
        Samples = words.GetArrayLength();
        Levels.AddRange(Channels.Select(_ => new byte[(Samples + 7) / 8]));
        int sample = 0;
        foreach (JsonElement word in words.EnumerateArray())
        {
            ReadOnlySpan<byte> digits = JsonMarshal.GetRawUtf8Value(word).Trim((byte)'"');
            if (!UInt128.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out UInt128 bits))
                throw Damaged($"sample {sample} is not a whole number");
            for (; bits != 0 && (int)UInt128.TrailingZeroCount(bits) is var place && place < Levels.Count; bits &= bits - 1)
                Set(Levels[place], sample);
            sample++;
        }
    }

    private void ReadEachChannel(JsonElement[] listed)
    {
        foreach ((JsonElement entry, Channel channel) in listed.Zip(Channels))
        {
            byte[] samples = Find(entry, "Samples") switch
            {
                null => [],
                { ValueKind: JsonValueKind.Array } list =>
                    [.. list.EnumerateArray().Select(each => byte.CreateSaturating(AsWhole(each, "a sample")))],
                { ValueKind: JsonValueKind.String } text when text.TryGetBytesFromBase64(out byte[]? decoded) => decoded,
                _ => throw Damaged($"the samples of {channel.Name} are not base 64"),
            };
            if (samples.AsSpan().ContainsAnyExceptInRange((byte)0, (byte)1))
                throw Damaged($"a sample of {channel.Name} is neither 0 nor 1");
            if (Levels.Count > 0 && samples.Length != Samples)
                throw Damaged($"{channel.Name} has {samples.Length} samples where the others have {Samples}");
            Samples = samples.Length;
            Levels.Add(new byte[(Samples + 7) / 8]);
            for (int sample = 0; sample < Samples; sample++)
                Levels[^1][sample / 8] |= (byte)(samples[sample] << (sample % 8));
        }
    }

    private void ReadBursts(JsonElement settings)
    {
        const int MostBursts = 1 << 16;
        int loops = Whole(settings, "LoopCount") ?? 0;
        long before = Whole(settings, "PreTriggerSamples") ?? 0;
        long each = Whole(settings, "PostTriggerSamples") ?? 0;
        if (loops > MostBursts || (loops > 0 && each == 0))
            throw Damaged($"its bursts have no length, or number more than the limit of {MostBursts}");
        BurstStarts = [.. Enumerable.Range(1, loops).Select(burst => before + (burst * each)).TakeWhile(start => start < Samples)];
    }
}
