using System.IO.Compression;
using System.Text;

namespace Htm16xx.Sim.Tests.Captures.Fixtures;

/// <summary>Writes a recording in each format, from the formats' descriptions and with none of the readers' code.</summary>
internal static class Save
{
    public static byte[] Zip(IEnumerable<(string Name, byte[] Content)> members, CompressionLevel level = CompressionLevel.Fastest)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in members)
            {
                var entry = zip.CreateEntry(name, level);
                entry.LastWriteTime = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var stream = entry.Open();
                stream.Write(content);
            }
        }

        return bytes.ToArray();
    }

    public static byte[] Gzip(byte[] content)
    {
        var bytes = new MemoryStream();
        using (var packer = new GZipStream(bytes, CompressionLevel.Optimal))
            packer.Write(content);
        return bytes.ToArray();
    }

    public static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Binary(Action<BinaryWriter> write)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        write(writer);
        return bytes.ToArray();
    }

    /// <summary>The same members, with some text replaced in one of them.</summary>
    public static List<(string Name, byte[] Content)> Edit(this List<(string Name, byte[] Content)> members, string name, string old,
        string text)
    {
        Encoding.UTF8.GetString(members.Single(member => member.Name == name).Content).Should().Contain(old);
        return members.ConvertAll(member => member.Name == name
            ? (name, Text(Encoding.UTF8.GetString(member.Content).Replace(old, text)))
            : member);
    }

    public static byte[] Vcd(Recorded recorded, bool statesRate = false)
    {
        static string Code(int i) => $"{(char)('A' + (i % 26))}{(i < 26 ? "" : i / 26)}";
        var text = new StringBuilder(statesRate ? $"$comment\n  Acquisition with 3/8 channels at {recorded.RateHz} Hz\n$end\n" : "");
        text.Append("$timescale 1ps $end\n");
        text.AppendJoin("", recorded.Probes.Select((probe, i) => $"$var wire 1 {Code(i)} {probe.Name} $end\n"))
            .Append("$enddefinitions $end\n");
        var levels = recorded.Probes.SelectMany((probe, i) => probe.Edges.Prepend(0)
            .Select((sample, n) => (sample, i, High: probe.StartsHigh ^ (n % 2 == 1))));
        foreach (var moment in levels.GroupBy(level => level.sample).OrderBy(moment => moment.Key))
            text.Append($"#{recorded.Picoseconds(moment.Key)}\n")
                .AppendJoin("", moment.Select(level => $"{(level.High ? 1 : 0)}{Code(level.i)}\n"));
        return Text(text.Append($"#{recorded.Picoseconds(recorded.Samples - 1)}\n").ToString());
    }

    public static byte[] Csv(Recorded recorded) =>
        Table(recorded, "Time [s]", "", recorded.Moments().Append(recorded.Samples - 1), high: "1", low: "0");

    public static byte[] ScopeCsv(Recorded recorded) => Table(
        recorded,
        "X",
        $"Second{string.Concat(recorded.Probes.Select(_ => ",Volt"))}\n",
        Enumerable.Range(0, (int)recorded.Samples).Select(sample => (long)sample),
        high: "5.00",
        low: "0.04");

    /// <summary>The members of a sigrok session. Version 1 has one member of samples, whatever the chunk size.</summary>
    public static List<(string Name, byte[] Content)> Sr(Recorded recorded, int version = 2, int unitSize = 1, int chunkBytes = 1000)
    {
        var samples = new byte[recorded.Samples * unitSize];
        foreach (var (i, probe) in recorded.Probes.Index())
        {
            foreach (long edge in probe.StartsHigh ? probe.Edges.Prepend(0) : probe.Edges)
                samples[(edge * unitSize) + (i / 8)] ^= (byte)(1 << (i % 8));
        }

        for (int i = unitSize; i < samples.Length; i++)
            samples[i] ^= samples[i - unitSize];
        string equals = version == 1 ? " = " : "=";
        string metadata = $"[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\ntotal probes={recorded.Probes.Length}\n"
            + $"samplerate={recorded.RateHz / 1e6m} MHz\n"
            + string.Concat(recorded.Probes.Select((probe, i) => $"probe{i + 1}={probe.Name}\n")) + $"unitsize={unitSize}\n";
        return [("version", Text($"{version}")), ("metadata", Text(metadata.Replace("=", equals))),
            .. version == 1 ? [("logic-1", samples)] : samples.Chunk(chunkBytes).Select((chunk, i) => ($"logic-1-{i + 1}", chunk))];
    }

    /// <summary>A sigrok session in which the probes from <paramref name="logicProbes"/> on are analog.</summary>
    public static List<(string Name, byte[] Content)> AnalogSr(Recorded recorded, int logicProbes = 0, float high = 5)
    {
        var members = Sr(recorded with { Probes = recorded.Probes[..logicProbes] });
        members.RemoveAll(member => logicProbes == 0 && member.Name.StartsWith("logic", StringComparison.Ordinal));
        foreach (var (i, probe) in recorded.Probes.Index().Skip(logicProbes))
        {
            members = members.Edit("metadata", "unitsize", $"analog{i + 1}={probe.Name}\nunitsize");
            members.AddRange(Volts(recorded, probe, high).Chunk(4000).Select((chunk, n) => ($"analog-1-{i + 1}-{n + 1}", chunk)));
        }

        return members;
    }

    public static byte[] Volts(Recorded recorded, Probe probe, float high) => Binary(writer =>
    {
        for (long sample = 0; sample < recorded.Samples; sample++)
            writer.Write(probe.IsHighAt(sample) ? high : 0.04f);
    });

    public static List<(string Name, byte[] Content)> Dsl(Recorded recorded, int version = 3, int blockBytes = 256)
    {
        string header = $"[version]\nversion = {version}\n[header]\ndevice mode = 0\ntotal samples = {recorded.Samples}\n"
            + $"samplerate = {recorded.RateHz / 1e6m} MHz\n"
            + string.Concat(recorded.Probes.Select((probe, i) => $"probe{i} = {probe.Name}\n"));
        List<(string, byte[])> members = [("header", Text(header))];
        foreach (var (i, probe) in recorded.Probes.Index())
        {
            var bits = new byte[(recorded.Samples + 7) / 8];
            for (long sample = 0; sample < recorded.Samples; sample++)
                bits[sample / 8] |= (byte)((probe.IsHighAt(sample) ? 1 : 0) << (int)(sample % 8));
            members.AddRange(bits.Chunk(blockBytes).Select((block, n) => ($"L-{i}/{n}", block)));
        }

        return members;
    }

    private static byte[] Table(Recorded recorded, string timeHeading, string units, IEnumerable<long> samples, string high, string low)
    {
        var text = new StringBuilder($"{timeHeading},{string.Join(',', recorded.Probes.Select(probe => probe.Name))}\n{units}");
        foreach (long sample in samples)
        {
            var cells = recorded.Probes.Select(probe => probe.IsHighAt(sample) ? high : low);
            text.Append($"{(decimal)sample / recorded.RateHz:F9},{string.Join(',', cells)}\n");
        }

        return Text(text.ToString());
    }
}
