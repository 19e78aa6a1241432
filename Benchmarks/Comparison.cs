using System.Diagnostics;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Benchmarks;

/// <summary>Holds the published tool to its targets: against sigrok-cli, wc and itself, on the same files in the same run.</summary>
internal sealed class Comparison(string tool, string folder, bool isDry, ComparisonTable table)
{
    private const string Decoder = "spi:clk=CLK:mosi=DIO:cs=STB:cpol=1:cpha=1:bitorder=lsb-first";
    private const int MostMegabytes = 100;
    private const int MostGrowth = 11;

    private static readonly string[] Formats = ["sr", "vcd", "csv"];
    private static readonly string[] CommandsOfSeveralChips = ["check", "decode", "show", "report"];
    private static readonly string[] CommandsOfOneChip = [.. CommandsOfSeveralChips, "record", "wave", "test", "test --capture"];

    private readonly Racer racer = new(folder, isDry);
    private readonly int refreshes = isDry ? 20 : 20_000;

    public void Run()
    {
        table.Add("`check`, .sr, against sigrok-cli", AgainstSigrok);
        table.Add("`check`, .vcd", () => AgainstWc("vcd", refreshes, most: 3));
        table.Add("`check`, .csv", () => AgainstWc("csv", refreshes, most: 3));
        table.Add("`check`, a simulator's VCD", () => AgainstWc("hdl", refreshes, most: 8));
        table.Add("`check`, an oscilloscope's CSV", () => AgainstWc("scope", refreshes / 10, most: 10));
        table.Add("`check`, volts to six decimals", () => AgainstWc("fine-scope", refreshes / 10, most: null));
        table.Add("`check`, a VCD of 3,000 signals", () => AgainstWc("design", refreshes / 10, most: null));
        table.Add("`check`, a VCD whose pins are bits of a vector", () => AgainstWc("port", refreshes, most: null));
        table.Add("`check`, .vcd, with no part named", WithNoPart);
        table.Add("`decode`, .sr", () => AgainstCheck("decode", most: 2));
        table.Add("`show`, .sr", () => AgainstCheck("show", most: 2));
        table.Add("`record`, .sr", () => AgainstCheck("record", most: 3));
        table.Add("`report`, .sr", Report);
        table.Add("`wave`, .sr to a VCD", () => AgainstCheck("wave", most: 6));
        table.Add("`test --capture`, .sr", () => AgainstCheck("test --capture", most: 6));
        table.Add("`wave`, a lit HTM1628 for 1000 s", SteadyScan);
        table.Add("hot loop, clean", CleanHotLoop);
        table.Add("hot loop, every edge breaking a rule", HastyHotLoop);
        foreach (string format in Formats)
            table.Add($"a small capture, .{format}", () => SmallCapture(format));
        foreach (string format in Formats)
            table.Add($"growth: the workload, .{format}", () => Growth(Check(format, refreshes), Check(format, 10 * refreshes)));
        foreach (RichTraffic traffic in RichTraffic.All)
        {
            foreach (string command in traffic.Chips == 1 ? CommandsOfOneChip : CommandsOfSeveralChips)
                table.Add($"growth: `{command}`, {traffic}", () => Growth(Rich(command, traffic, 1), Rich(command, traffic, 10)));
        }
    }

    private static double HotLoop(PinChange[] changes)
    {
        var chip = new ChipModel(PartCatalog.Get("TM1638"), new ChipSetup());
        long start = Stopwatch.GetTimestamp();
        chip.Apply(changes);
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    private static Measured AndInFlatMemory(Measured row) =>
        row with { Targets = [.. row.Targets, ($"{MostMegabytes} MB", row.Megabytes < MostMegabytes)] };

    private Measured Race(int runs, CommandLine command, string rivalName, CommandLine rival, double? most)
    {
        double[] times = racer.Medians(runs, command, rival);
        double ratio = times[0] / times[1];
        return new Measured(times[0], $"{rivalName}, {times[1]:0} ms", $"{ratio:0.0} times as long", racer.PeakMegabytes(command),
            most is null ? [] : [($"{most} times", ratio <= most)]);
    }

    private Measured AgainstSigrok()
    {
        CommandLine check = Check("sr", refreshes);
        string[] decode = ["sigrok-cli", "-i", Capture("sr", refreshes), "-P", Decoder, "-A", "spi=mosi-transfer"];
        double sigrok = racer.Medians(1, new CommandLine(decode))[0];
        double ours = racer.Medians(21, check)[0];
        double ratio = sigrok / ours;
        return new Measured(ours, $"sigrok-cli, {sigrok / 1000:0.0} s", $"{ratio:0} times faster", racer.PeakMegabytes(check),
            [("200 times", ratio >= 200), ("the aim of 400", ratio >= 400)]);
    }

    private Measured AgainstWc(string format, int size, double? most) =>
        Race(21, Check(format, size), "`wc -l`", new CommandLine(["wc", "-l", Capture(format, size)]), most);

    private Measured AgainstCheck(string command, double most) =>
        Race(9, Tool(command, Capture("sr", refreshes), "TM1638"), "`check`", Check("sr", refreshes), most);

    private Measured WithNoPart() =>
        Race(9, new CommandLine([tool, "check", Capture("vcd", refreshes)]), "named", Check("vcd", refreshes), most: null);

    private Measured Report()
    {
        Measured row = AndInFlatMemory(AgainstCheck("report", most: 5));
        double written = MegabytesIn("out.html");
        return row with { Targets = [.. row.Targets, ($"10 MB written ({written:0.0})", written <= 10)] };
    }

    private Measured Growth(CommandLine usual, CommandLine tenfold)
    {
        Measured row = AndInFlatMemory(Race(5, tenfold, "a tenth of it", usual, MostGrowth));
        return row with { Against = $"{row.Against}, {racer.PeakMegabytes(usual):0} MB" };
    }

    private Measured SmallCapture(string format)
    {
        CommandLine check = Check(format, 10);
        double time = racer.Medians(21, check)[0];
        return new Measured(time, "", "", racer.PeakMegabytes(check), [("20 ms", time <= 20)]);
    }

    private Measured SteadyScan()
    {
        int seconds = isDry ? 1 : 1000;
        string log = Made("lit.txt", path => File.WriteAllText(path, $"03\n40\nC0{string.Concat(Enumerable.Repeat(" FF", 14))}\n8F\n"));
        var wave = new CommandLine([.. Tool("wave", log, "HTM1628").Words, "--to", $"{seconds}s"]);
        double time = racer.Medians(5, wave)[0];
        double speed = seconds * 1000 / time;
        return new Measured(time, $"{MegabytesIn("out.vcd"):0.0} MB written", $"{speed:0} simulated s per s", racer.PeakMegabytes(wave),
            [("1,000", speed >= 1000)]);
    }

    // These two run in this process, under the JIT, whose first slow rounds the median leaves out.
    private Measured CleanHotLoop()
    {
        PinChange[] changes = Workload.Changes(refreshes);
        double time = racer.Medians(61, () => HotLoop(changes))[0];
        double millions = changes.Length / time / 1000;
        return new Measured(time, $"{changes.Length / 1e6:0.0} million edges", $"{millions:0} million a second", null,
            [("150 million", millions >= 150)]);
    }

    private Measured HastyHotLoop()
    {
        PinChange[] clean = Workload.Changes(refreshes);
        PinChange[] hasty = Workload.HastyChanges(refreshes);
        double[] times = racer.Medians(61, () => HotLoop(hasty), () => HotLoop(clean));
        double ratio = times[0] / times[1];
        return new Measured(times[0], $"clean, {times[1]:0} ms", $"{ratio:0.0} times as long", null, [("2 times", ratio <= 2)]);
    }

    // Running it once warms the caches, and a quick run that saw less than the whole file would be no result.
    private CommandLine Check(string format, int size)
    {
        CommandLine check = Tool("check", Capture(format, size), "TM1638");
        return Racer.OutputOf(check).Contains($" {4 * size} transactions", StringComparison.Ordinal)
            ? check
            : throw new InvalidOperationException($"{Capture(format, size)} did not give {4 * size} transactions.");
    }

    private CommandLine Rich(string command, RichTraffic traffic, int scale)
    {
        // Even the smaller has enough displays to find a board from, so that both sizes do the same things.
        int size = scale * refreshes / 4;
        string capture = Made($"rich-{traffic.Chips}-{traffic.Part}-{size}.vcd", path => traffic.WriteVcd(path, size));
        return Tool(command, capture, traffic.Part) with { Exit = command is "check" or "report" ? 1 : 0 };
    }

    private CommandLine Tool(string command, string capture, string part)
    {
        string[] input = [capture, "--chip", part];
        string[] words = command switch
        {
            "record" => [command, .. input, "--force", "-o", Path.Combine(folder, "out.vec")],
            "report" => [command, .. input, "-o", Path.Combine(folder, "out.html")],
            "wave" => [command, .. input, "-o", Path.Combine(folder, "out.vcd")],
            "test" => [command, Recorded()],
            "test --capture" => ["test", Recorded(), "--capture", capture],
            _ => [command, .. input],
        };
        return new CommandLine([tool, .. words]);

        string Recorded() =>
            Made($"{Path.GetFileName(capture)}.vec", path => Racer.OutputOf(new CommandLine([tool, "record", .. input, "-o", path])));
    }

    private string Capture(string format, int size)
    {
        Action<string, int> write = format switch
        {
            "vcd" => TextWorkload.WriteVcd,
            "csv" => TextWorkload.WriteCsv,
            "hdl" => TextWorkload.WriteSimulatorVcd,
            "design" => TextWorkload.WriteDesignVcd,
            "port" => TextWorkload.WritePortVcd,
            "scope" => (path, count) => TextWorkload.WriteScopeCsv(path, count),
            "fine-scope" => (path, count) => TextWorkload.WriteScopeCsv(path, count, decimals: 6),
            _ => (path, count) => Workload.WriteSession(path, count),
        };
        return Made($"workload-{size}.{format}", path => write(path, size));
    }

    // A file is made when a row first needs it, and is on the disk before anything is timed.
    private string Made(string name, Action<string> write)
    {
        string path = Path.Combine(folder, name);
        if (!File.Exists(path))
        {
            write(path);
            Racer.OutputOf(new CommandLine(["sync", path]));
        }

        return path;
    }

    private double MegabytesIn(string name) => new FileInfo(Path.Combine(folder, name)).Length / 1e6;
}
