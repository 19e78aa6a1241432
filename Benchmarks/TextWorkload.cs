using System.Text;
using Htm16xx.Sim.Captures.Binary;
using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Benchmarks;

/// <summary>The <see cref="Workload"/> as the text files that analyzers, simulators and oscilloscopes write.</summary>
internal static class TextWorkload
{
    private const int SamplesInScopeRow = 4;
    private const int SignalsInDesign = 3000;
    private const int DesignChangesInStep = 10;

    private static readonly SampleClock Clock = new(Workload.RateHz);
    private static readonly (string Name, string Id)[] AnalyzerWires = [("STB", "!"), ("CLK", "\""), ("DIO", "#")];
    private static readonly (string Name, string Id)[] SimulatorWires = [("STB", "aa!"), ("CLK", "ab!"), ("DIO", "ac!")];

    public static void WriteVcd(string path, int refreshes) => WriteVcd(path, AnalyzerWires, InNanoseconds(refreshes));

    /// <summary>Bit n of the levels is the nth wire.</summary>
    public static void WriteVcd(string path, (string Name, string Id)[] wires, IEnumerable<(long Nanoseconds, ulong Levels)> steps)
    {
        using StreamWriter text = StartVcd(path, wires, "");
        ulong? before = null;
        foreach ((long time, ulong levels) in steps)
        {
            WriteChanges(text, wires, time, levels, before);
            before = levels;
        }
    }

    /// <summary>A simulator's dump: long identifiers, and the receiver's shift register as a vector.</summary>
    public static void WriteSimulatorVcd(string path, int refreshes)
    {
        using StreamWriter text = StartVcd(path, SimulatorWires, "$var reg 8 ad! shift [7:0] $end\n");
        ulong? before = null;
        int shift = 0;
        foreach ((long time, ulong levels) in InNanoseconds(refreshes))
        {
            WriteChanges(text, SimulatorWires, time, levels, before);
            if ((levels & ~before & Pins.Clk) > 0)
            {
                shift = shift >> 1 | ((levels & Pins.Dio) == 0 ? 0 : 0x80);
                text.WriteLine($"b{shift:b} ad!");
            }

            before = levels;
        }
    }

    /// <summary>A dump of a whole design, in which the bus is a small part of what changes.</summary>
    public static void WriteDesignVcd(string path, int refreshes)
    {
        string others = string.Concat(Enumerable.Range(0, SignalsInDesign).Select(net => $"$var wire 1 n{net:x} net{net} $end\n"));
        using StreamWriter text = StartVcd(path, SimulatorWires, others);
        var random = new Random(7);
        ulong? before = null;
        foreach ((long time, ulong levels) in InNanoseconds(refreshes))
        {
            WriteChanges(text, SimulatorWires, time, levels, before);
            for (int change = 0; change < DesignChangesInStep; change++)
                text.WriteLine($"{random.Next(2)}n{random.Next(SignalsInDesign):x}");
            before = levels;
        }
    }

    /// <summary>A dump in which the pins are bits of one port.</summary>
    public static void WritePortVcd(string path, int refreshes)
    {
        using StreamWriter text = StartVcd(path, [], "$var reg 3 ! port [2:0] $end\n");
        foreach ((long time, ulong levels) in InNanoseconds(refreshes))
            text.WriteLine($"#{time}\nb{levels:b} !");
    }

    public static void WriteCsv(string path, int refreshes)
    {
        using StreamWriter text = Create(path);
        text.WriteLine("Time [s],STB,CLK,DIO");
        foreach ((long time, ulong levels) in InNanoseconds(refreshes))
        {
            (long seconds, long nanoseconds) = Math.DivRem(time, 1_000_000_000);
            text.WriteLine($"{seconds}.{nanoseconds:D9},{levels & 1},{(levels >> 1) & 1},{levels >> 2}");
        }
    }

    /// <summary>An oscilloscope's export: a row of noisy volts for every sample at 6 MHz, with times such as 1.250000000e-05.</summary>
    public static void WriteScopeCsv(string path, int refreshes, int decimals = 2)
    {
        using StreamWriter text = Create(path);
        text.WriteLine("Time(s),STB(V),CLK(V),DIO(V)");
        var random = new Random(6);
        string[][] readings = [NoisyReadings(0, decimals, random), NoisyReadings(5, decimals, random)];
        long sample = 0;
        ulong held = Pins.Bus;
        foreach ((long until, ulong levels) in Workload.WithEnd(refreshes))
        {
            for (; sample < until; sample += SamplesInScopeRow)
            {
                text.Write(((double)sample / Workload.RateHz).ToString("0.000000000e+00"));
                for (int pin = 0; pin < AnalyzerWires.Length; pin++)
                {
                    string[] choices = readings[held >> pin & 1];
                    text.Write(choices[random.Next(choices.Length)]);
                }

                text.WriteLine();
            }

            held = levels;
        }
    }

    // The sum of three even draws is bell-shaped, with a standard deviation of 50 mV.
    private static string[] NoisyReadings(double volts, int decimals, Random random) => [.. Enumerable.Range(0, 100_000)
        .Select(_ => volts + (0.1 * (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5)))
        .Select(reading => "," + reading.ToString($"F{decimals}"))];

    private static IEnumerable<(long, ulong)> InNanoseconds(int refreshes) => Workload.WithEnd(refreshes)
        .Select(step => ((Clock.TimeOf(step.Sample).Picoseconds + 500) / SimTime.PerNanosecond, step.Levels));

    private static StreamWriter Create(string path) => new(path, append: false, Encoding.ASCII, 1 << 16) { NewLine = "\n" };

    private static StreamWriter StartVcd(string path, (string Name, string Id)[] wires, string otherSignals)
    {
        StreamWriter text = Create(path);
        text.Write("$timescale 1ns $end\n$scope module bus $end\n");
        foreach ((string name, string id) in wires)
            text.WriteLine($"$var wire 1 {id} {name} $end");
        text.Write($"{otherSignals}$upscope $end\n$enddefinitions $end\n");
        return text;
    }

    private static void WriteChanges(StreamWriter text, (string Name, string Id)[] wires, long time, ulong levels, ulong? before)
    {
        text.WriteLine($"#{time}");
        ulong changed = before ^ levels ?? ulong.MaxValue;
        for (int wire = 0; wire < wires.Length; wire++)
        {
            if ((changed >> wire & 1) == 0)
                continue;
            text.Write((char)('0' + (levels >> wire & 1)));
            text.WriteLine(wires[wire].Id);
        }
    }
}
