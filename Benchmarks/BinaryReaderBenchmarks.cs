using System.IO.Compression;
using System.Text;
using BenchmarkDotNet.Attributes;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Captures.Analog;
using Htm16xx.Sim.Captures.Sigrok;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Benchmarks;

/// <summary>Opening and reading about 900,000 changes from each binary format, on as many cores as the reader uses.</summary>
[MemoryDiagnoser]
public class BinaryReaderBenchmarks
{
    private const int Refreshes = 2000;

    private static readonly CaptureOptions Numbered = new() { Stb = "0", Clk = "1", Dio = "2" };

    private string folder = "";

    [GlobalSetup]
    public void Write()
    {
        folder = Directory.CreateTempSubdirectory("htm16xx-").FullName;
        Workload.WriteSession(Path.Combine(folder, "named.sr"), Refreshes);
        Workload.WriteSession(Path.Combine(folder, "unnamed.sr"), Refreshes, "D0 D1 D2");

        var steps = Workload.WithEnd(Refreshes).ToList();
        long samples = steps[^1].Sample;
        using var dsl = ZipFile.Open(Path.Combine(folder, "capture.dsl"), ZipArchiveMode.Create);
        using var sal = ZipFile.Open(Path.Combine(folder, "capture.sal"), ZipArchiveMode.Create);
        Workload.Add(dsl, "header",
            Encoding.ASCII.GetBytes($"version=3\ntotal samples={samples}\nsamplerate=24 MHz\nprobe0=a\nprobe1=b\nprobe2=c"));
        Workload.Add(sal, "meta.json", "{}"u8);
        for (int pin = 0; pin < 3; pin++)
        {
            // Every line starts high. These are the samples at which its runs begin, and the end.
            var edges = steps.Skip(1).Where((step, i) => (((step.Levels ^ steps[i].Levels) >> pin) & 1) != 0).Select(step => step.Sample);
            long[] bounds = [0, .. edges, samples];
            Workload.Add(dsl, $"L-{pin}/0", Bits(bounds));
            Workload.Add(sal, $"digital-{pin}.bin", Runs(bounds));
            File.WriteAllBytes(Path.Combine(folder, $"digital_{pin}.bin"), Times(bounds));
        }
    }

    [GlobalCleanup]
    public void Delete() => Directory.Delete(folder, recursive: true);

    [Benchmark(Baseline = true)]
    public long Sigrok() => Read("named.sr", new CaptureOptions());

    [Benchmark]
    public long SigrokFindingPins() => Read("unnamed.sr", new CaptureOptions());

    [Benchmark]
    public long SigrokDeglitched() => Read("named.sr", new CaptureOptions { Deglitch = SimTime.FromNanoseconds(50) });

    [Benchmark]
    public long DsView() => Read("capture.dsl", Numbered);

    [Benchmark]
    public long Saleae() => Read("capture.sal", Numbered);

    [Benchmark]
    public long SaleaeExport() => Read("", Numbered);

    private static byte[] Bits(long[] bounds)
    {
        var bits = new byte[(bounds[^1] + 7) / 8];
        for (int run = 0; run < bounds.Length - 1; run += 2)
        {
            for (long sample = bounds[run]; sample < bounds[run + 1]; sample++)
                bits[sample / 8] |= (byte)(1 << (int)(sample % 8));
        }

        return bits;
    }

    private static byte[] Runs(long[] bounds)
    {
        // No run of the workload needs more than 13 bits.
        byte[] runs = [.. bounds.Zip(bounds.Skip(1), (from, to) => to - from - 1)
            .SelectMany(length => length < 0x40 ? [(byte)length] : new[] { (byte)(0x40 | (length >> 7)), (byte)(length & 0x7F) })];
        return [
            .. "<SALEAE>"u8, 3, 0, 0, 0, 100, 0, 0, 0, 1, .. BitConverter.GetBytes((double)Workload.RateHz), .. new byte[18],
            .. new[] { 1, 0, bounds[^1] }.SelectMany(BitConverter.GetBytes), 1, 0, .. BitConverter.GetBytes(runs.LongLength), .. runs];
    }

    private static byte[] Times(long[] bounds)
    {
        static byte[] Seconds(long sample) => BitConverter.GetBytes((double)sample / Workload.RateHz);
        return [
            .. "<SALEAE>"u8, .. new byte[8], 1, 0, 0, 0, .. Seconds(0), .. Seconds(bounds[^1]),
            .. BitConverter.GetBytes(bounds.LongLength - 2), .. bounds[1..^1].SelectMany(Seconds)];
    }

    private long Read(string name, CaptureOptions options)
    {
        using var capture = BusCapture.Open(Path.Combine(folder, name), options);
        long changes = 0;
        for (int count; (count = capture.NextBlock().Length) > 0;)
            changes += count;
        return changes;
    }
}

/// <summary>The work done for every sample, on a million of them in memory.</summary>
[MemoryDiagnoser]
public class SampleBenchmarks
{
    private const int Samples = 1 << 20;

    private readonly SampleLayout layout = new(1, [(0, Pins.Stb), (1, Pins.Clk), (2, Pins.Dio)]);
    private readonly byte[] samples = new byte[Samples + 1];
    private readonly ushort[] offsets = new ushort[EdgeFinder.MaxBytes];
    private readonly PinChange[] block = new PinChange[1 << 12];

    [GlobalSetup]
    public void Fill()
    {
        var steps = Workload.Steps(100).ToList();
        foreach (var (step, next) in steps.Zip(steps.Skip(1)).TakeWhile(pair => pair.Second.Sample <= Samples))
            samples.AsSpan((int)step.Sample..(int)next.Sample).Fill((byte)step.Levels);
    }

    [Benchmark(Baseline = true)]
    public int FindEdges() => Search(useVectors: true);

    [Benchmark]
    public int FindEdgesPlain() => Search(useVectors: false);

    [Benchmark]
    public int ThresholdOneAnalogChannel()
    {
        const int Batch = 4096;
        var trace = new AnalogTrace(1, []);
        int changes = 0;
        var rows = new PinChange[Batch];
        var volts = new VoltRows(1, Batch);
        for (int first = 0; first < Samples; first += Batch)
        {
            for (int row = 0; row < Batch; row++)
            {
                rows[row] = new PinChange(new SimTime(first + row), 0);
                volts[0][row] = (samples[first + row] & Pins.Clk) != 0 ? 5 : 0;
            }

            trace.Add(rows, volts);
            changes += trace.HasChanges ? trace.Read(block) : 0;
        }

        return changes;
    }

    private int Search(bool useVectors)
    {
        int edges = 0;
        for (int at = 0; at < Samples; at += EdgeFinder.MaxBytes)
        {
            var piece = samples.AsSpan(at, EdgeFinder.MaxBytes + 1);
            edges += useVectors ? EdgeFinder.Find(piece, layout, offsets) : EdgeFinder.FindPlain(piece, layout, offsets);
        }

        return edges;
    }
}
