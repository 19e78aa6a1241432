using System.IO.Compression;
using System.Text;
using Htm16xx.Sim.Captures.Binary;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Benchmarks;

/// <summary>
/// Legal TM1638 traffic as a 24 MHz analyzer records it, the same on every run. A refresh is four transactions and about
/// 455 changes: a write command, the whole RAM, a brightness and a key read.
/// </summary>
internal static class Workload
{
    public const long RateHz = 24_000_000;

    private const ulong Idle = Pins.Stb | Pins.Clk | Pins.Dio;
    private const int PauseSamples = 4800;
    private const int ChunkBytes = 4 << 20;

    private static readonly SampleClock Clock = new(RateHz);

    public static PinChange[] Changes(int refreshes) =>
        [.. Steps(refreshes).Select(step => new PinChange(Clock.TimeOf(step.Sample), step.Levels))];

    /// <summary>Fifty times the speed puts every interval under its limit.</summary>
    public static PinChange[] HastyChanges(int refreshes) =>
        Array.ConvertAll(Changes(refreshes), change => change with { Time = new SimTime(change.Time.Picoseconds / 50) });

    /// <summary>Each change, by the number of its sample.</summary>
    public static IEnumerable<(long Sample, ulong Levels)> Steps(int refreshes)
    {
        var random = new Random(1638);
        long now = 0;
        ulong levels = Idle;
        yield return (now, levels);
        for (int i = 0; i < refreshes; i++)
        {
            now += i == 0 ? 240 : PauseSamples;
            foreach (byte[] transaction in Refresh(random))
            {
                yield return (now, levels = Idle & ~Pins.Stb);
                now += 30;
                for (int bit = 0; bit < 8 * transaction.Length; bit++)
                {
                    yield return (now, levels &= ~Pins.Clk);
                    now += random.Next(2, 5);
                    if ((((transaction[bit / 8] >> (bit % 8)) & 1) != 0) != ((levels & Pins.Dio) != 0))
                        yield return (now, levels ^= Pins.Dio);
                    yield return (now += random.Next(14, 19), levels |= Pins.Clk);
                    now += random.Next(16, 21) + (bit % 8 == 7 ? random.Next(50, 61) : 0);
                }

                yield return (now, levels |= Pins.Stb);
                if (levels != Idle)
                    yield return (now + 10, levels = Idle);
                now += random.Next(70, 101);
            }
        }
    }

    /// <param name="path">The file.</param>
    /// <param name="refreshes">How many.</param>
    /// <param name="names">Of the three probes.</param>
    public static void WriteSession(string path, int refreshes, string names = "STB CLK DIO")
    {
        using var zip = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        string probes = string.Concat(names.Split(' ').Select((name, i) => $"probe{i + 1}={name}\n"));
        Add(zip, "version", "2"u8);
        Add(zip, "metadata", Encoding.ASCII.GetBytes(
            $"[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\ntotal probes=3\nsamplerate=24 MHz\n{probes}unitsize=1\n"));

        var chunk = new byte[ChunkBytes];
        int filled = 0, chunks = 0;
        (long Sample, ulong Levels) before = (0, Idle);
        foreach (var step in WithEnd(refreshes))
        {
            for (long left = step.Sample - before.Sample; left > 0;)
            {
                int count = (int)Math.Min(left, chunk.Length - filled);
                chunk.AsSpan(filled, count).Fill((byte)before.Levels);
                (left, filled) = (left - count, (filled + count) % chunk.Length);
                if (filled == 0)
                    Add(zip, $"logic-1-{++chunks}", chunk);
            }

            before = step;
        }

        if (filled > 0)
            Add(zip, $"logic-1-{++chunks}", chunk.AsSpan(0, filled));
    }

    public static void Add(ZipArchive zip, string name, ReadOnlySpan<byte> content)
    {
        using var entry = zip.CreateEntry(name).Open();
        entry.Write(content);
    }

    /// <summary>The steps, and then the last sample, which changes nothing.</summary>
    public static IEnumerable<(long Sample, ulong Levels)> WithEnd(int refreshes)
    {
        long last = 0;
        foreach (var step in Steps(refreshes))
        {
            last = step.Sample;
            yield return step;
        }

        yield return (last + PauseSamples, Idle);
    }

    private static byte[][] Refresh(Random random)
    {
        // The odd addresses have only SEG9 and SEG10.
        byte[] ram = [.. Enumerable.Range(0, 16).Select(address => (byte)random.Next(address % 2 == 0 ? 256 : 4))];
        var keys = new byte[4];
        if (random.Next(2) == 0)
            keys[random.Next(keys.Length)] = (byte)(1 << (4 * random.Next(2)));
        return [[0x40], [0xC0, .. ram], [(byte)(0x88 + random.Next(8))], [0x42, .. keys]];
    }
}
