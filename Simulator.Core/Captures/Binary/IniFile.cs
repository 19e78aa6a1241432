using System.Globalization;
using System.Text;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Binary;

/// <summary>The settings member of a sigrok or DSView archive. Sections are ignored: no key that matters is in two of them.</summary>
internal sealed class IniFile
{
    private readonly Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);
    private readonly Archive archive;
    private readonly string member;

    public IniFile(Archive archive, string member)
    {
        (this.archive, this.member) = (archive, member);
        foreach (var line in Encoding.UTF8.GetString(archive.ReadMetadata(member)).AsSpan().EnumerateLines())
        {
            int equals = line.IndexOf('=');
            if (equals > 0)
                values.TryAdd(line[..equals].Trim().ToString(), line[(equals + 1)..].Trim().ToString());
        }
    }

    public string? Text(string key) => values.GetValueOrDefault(key);

    public long? Number(string key) => Text(key) switch
    {
        null => null,
        var text when long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long number) => number,
        _ => throw archive.Damaged(member, $"has a \"{key}\" that is not a number"),
    };

    /// <summary>Null when absent, zero or unreadable, since a rate given by the user mends all three.</summary>
    public long? SampleRate => Quantity.TryParseFrequency(Text("samplerate") ?? "", out long hertz) ? hertz : null;

    /// <summary>The channels named by keys such as <c>probe3</c>, in order.</summary>
    /// <param name="prefix">The key without its number.</param>
    /// <param name="first">The number that the format gives its first channel.</param>
    public List<Channel> Channels(string prefix, int first)
    {
        var channels = new List<Channel>();
        foreach (var (key, name) in values)
        {
            if (!key.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)
                || !int.TryParse(key.AsSpan(prefix.Length), NumberStyles.None, CultureInfo.InvariantCulture, out int number))
                continue;
            int index = number - first;
            if (index >= CaptureLimits.Channels)
                throw CaptureLimits.TooManyChannels(archive.Name);
            if (index < 0 || channels.Exists(channel => channel.Index == index))
                throw archive.Damaged(member, $"has a channel numbered {number}, which it cannot have");

            // GLib writes a leading space as \s and doubles a backslash.
            string plain = string.Join('\\', name.Split(@"\\").Select(part => part.Replace(@"\s", " ", StringComparison.Ordinal))).Trim();
            channels.Add(new Channel(index, plain.Length > 0 ? plain : $"D{index}"));
        }

        channels.Sort((a, b) => a.Index.CompareTo(b.Index));
        return channels;
    }
}
