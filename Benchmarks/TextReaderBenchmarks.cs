using System.Text;
using BenchmarkDotNet.Attributes;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Benchmarks;

/// <summary>The text readers on about 450,000 changes in memory, in each writer's style, with their fast paths and without.</summary>
[MemoryDiagnoser]
public class TextReaderBenchmarks
{
    private const int Refreshes = 1000;

    private const string VcdHeader = "$timescale 1ns $end\n$var wire 1 ! STB $end\n$var wire 1 \" CLK $end\n$var wire 1 # DIO $end\n"
        + "$enddefinitions $end\n";

    private readonly PinChange[] block = new PinChange[1 << 14];
    private byte[] bytes = [];

    public enum Writer
    {
        Vcd,
        SigrokVcd,
        Logic2Csv,
        Logic2IsoCsv,
        Logic1Csv,
        DsViewCsv,
        PortVcd,
        ScopeCsv,
    }

    [ParamsAllValues]
    public Writer Style { get; set; }

    [GlobalSetup]
    public void Write()
    {
        var text = new StringBuilder(Style switch
        {
            Writer.Vcd or Writer.SigrokVcd => VcdHeader,
            Writer.PortVcd => "$timescale 1ns $end\n$var wire 8 ! PORTB $end\n$enddefinitions $end\n",
            _ => "Time [s],STB,CLK,DIO\n",
        });
        ulong before = 0;
        foreach (PinChange change in Workload.Changes(Refreshes))
        {
            text.Append(Line(change, before));
            before = change.Levels;
        }

        bytes = Encoding.ASCII.GetBytes(text.ToString());
    }

    [Benchmark(Baseline = true)]
    public long Fast() => Read(useFastPaths: true);

    [Benchmark]
    public long Plain() => Read(useFastPaths: false);

    private string Line(PinChange change, ulong before)
    {
        decimal seconds = change.Time.Nanoseconds / 1e9m;
        int[] pins = [0, 1, 2];
        var levels = pins.Select(pin => change.Levels >> pin & 1);
        var changed = pins.Where(pin => ((change.Levels ^ before) >> pin & 1) != 0)
            .Select(pin => $"{change.Levels >> pin & 1}{"!\"#"[pin]}");
        return Style switch
        {
            Writer.Vcd => $"#{change.Time.Nanoseconds:F0}\n{string.Join('\n', changed)}\n",
            Writer.SigrokVcd => $"#{change.Time.Nanoseconds:F0} {string.Join(' ', changed)}\r\n",
            Writer.PortVcd => $"#{change.Time.Nanoseconds:F0}\nb{change.Levels:b8} !\n",
            Writer.ScopeCsv => $"{seconds:E9},{string.Join(',', levels.Select(level => level == 0 ? "-0.04" : "4.96"))}\n",
            Writer.Logic2Csv => $"{seconds:F9},{string.Join(',', levels)}\n",
            Writer.Logic2IsoCsv => $"2026-01-30T14:06:{seconds:00.000000000}+00:00,{string.Join(',', levels)}\n",
            Writer.Logic1Csv => $"{seconds:F15}, {string.Join(", ", levels)}\r\n",
            _ => $"{seconds:0.############},{string.Join(',', levels)}\n",
        };
    }

    private long Read(bool useFastPaths)
    {
        using var reader = TextCapture.Open(new TextSource("workload", new MemoryStream(bytes), null, IsLive: false), useFastPaths);
        reader.Select(reader.Channels);
        long changes = 0;
        for (int count; (count = reader.Read(block)) > 0;)
            changes += count;
        return changes;
    }
}
