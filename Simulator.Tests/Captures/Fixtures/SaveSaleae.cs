using System.Text.Json;

namespace Htm16xx.Sim.Tests.Captures.Fixtures;

/// <summary>Writes a recording as Logic 2 saves and exports it.</summary>
internal static class SaveSaleae
{
    public static List<(string Name, byte[] Content)> Sal(Recorded recorded, int version = 3, long chunkSamples = 700,
        (long First, long Last)? trim = null)
    {
        var rows = recorded.Probes.Select((probe, i) => new
        {
            name = probe.Name,
            channel = new Dictionary<string, object> { ["type"] = "Digital", [version == 1 ? "index" : "deviceChannel"] = i },
        });
        return [("meta.json", JsonSerializer.SerializeToUtf8Bytes(new { data = new { rowsSettings = rows } })),
            .. recorded.Probes.Select((probe, i) => ($"digital-{i}.bin", Save.Binary(writer =>
            {
                WriteHeader(writer, version, 100);
                writer.Write((byte)1);
                writer.Write((double)recorded.RateHz);
                writer.Write(new byte[16]);
                foreach (long? bound in new[] { trim?.First, trim?.Last })
                    writer.Write(bound is null ? new byte[1] : [1, .. BitConverter.GetBytes(bound.Value)]);
                writer.Write((recorded.Samples + chunkSamples - 1) / chunkSamples);
                for (long begin = 0; begin < recorded.Samples; begin += chunkSamples)
                    WriteChunk(writer, version, probe, begin, Math.Min(begin + chunkSamples, recorded.Samples), recorded.RateHz);
            })))];
    }

    /// <summary>The files of a binary export. Version 1 is written in two chunks.</summary>
    public static List<(string Name, byte[] Content)> Export(Recorded recorded, int version = 0) =>
        [.. recorded.Probes.Select((probe, i) => ($"digital_{i}.bin", Save.Binary(writer =>
        {
            WriteHeader(writer, version, 0);
            long[] bounds = version == 0 ? [0, recorded.Samples] : [0, recorded.Samples / 2, recorded.Samples];
            if (version > 0)
                writer.Write(2L);
            foreach (var (begin, end) in bounds.Zip(bounds.Skip(1)))
            {
                long[] edges = [.. probe.Edges.Where(edge => edge > begin && edge < end)];
                writer.Write(probe.IsHighAt(begin) ? 1 : 0);
                if (version > 0)
                    writer.Write((double)recorded.RateHz);
                writer.Write((double)begin / recorded.RateHz);
                writer.Write((double)(end - 1) / recorded.RateHz);
                writer.Write((long)edges.Length);
                foreach (long edge in edges)
                    writer.Write((double)edge / recorded.RateHz);
            }
        })))];

    public static List<(string Name, byte[] Content)> AnalogExport(Recorded recorded, int version = 0) =>
        [.. recorded.Probes.Select((probe, i) => ($"analog_{i}.bin", Save.Binary(writer =>
        {
            const long Downsample = 4;
            WriteHeader(writer, version, 1);
            if (version == 0)
            {
                writer.Write(0.0);
                writer.Write(recorded.RateHz * Downsample);
            }
            else
            {
                writer.Write(1L);
                writer.Write(0.0);
                writer.Write(0.5);
                writer.Write((double)recorded.RateHz * Downsample);
            }

            writer.Write(Downsample);
            writer.Write(recorded.Samples);
            writer.Write(Save.Volts(recorded, probe, 5));
        })))];

    /// <summary>Writes the files to a new folder and returns its path.</summary>
    public static string WriteFolder(this Scratch scratch, IEnumerable<(string Name, byte[] Content)> files, string name = "export")
    {
        foreach (var file in files)
            scratch.Write(Path.Combine(name, file.Name), file.Content);
        return scratch.PathOf(name);
    }

    private static void WriteHeader(BinaryWriter writer, int version, int type)
    {
        writer.Write("<SALEAE>"u8);
        writer.Write(version);
        writer.Write(type);
    }

    private static void WriteChunk(BinaryWriter writer, int version, Probe probe, long begin, long end, long rateHz)
    {
        long[] bounds = [begin, .. probe.Edges.Where(edge => edge > begin && edge < end), end];
        byte[] runs = [.. bounds.Zip(bounds.Skip(1), (from, to) => Varint(to - from - 1)).SelectMany(bytes => bytes)];
        foreach (long field in version == 1 ? new[] { begin, end, end - begin, rateHz, 1 } : [begin, end])
            writer.Write(field);
        if (version > 1)
            writer.Write((ushort)(probe.IsHighAt(begin) ? 1 : 0));
        writer.Write((long)runs.Length);
        writer.Write(runs);
        if (version == 1)
            writer.Write(
                [.. BitConverter.GetBytes(2L), .. new byte[16], .. BitConverter.GetBytes(probe.IsHighAt(begin) ? 1 : 0), .. new byte[20]]);
    }

    private static List<byte> Varint(long value)
    {
        List<byte> bytes = [];
        for (; value >= 0x40; value >>= 7)
            bytes.Insert(0, (byte)((value & 0x7F) | (bytes.Count > 0 ? 0x80L : 0)));
        bytes.Insert(0, (byte)(value | (bytes.Count > 0 ? 0x40L : 0)));
        return bytes;
    }
}
