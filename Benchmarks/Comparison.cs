using System.Diagnostics;

namespace Htm16xx.Sim.Benchmarks;

/// <summary>Times the published tool, as a whole process, against sigrok-cli and wc on the same files in the same run.</summary>
internal sealed class Comparison(string tool, string folder, bool isDry)
{
    private const int Refreshes = 20_000;
    private const int WaveSeconds = 1000;
    private const string Decoder = "spi:clk=CLK:mosi=DIO:cs=STB:cpol=1:cpha=1:bitorder=lsb-first";

    private static readonly string[] Formats = ["sr", "vcd", "csv"];

    private readonly int runs = isDry ? 1 : 15;

    /// <summary>Prints a Markdown table.</summary>
    public void Run()
    {
        int refreshes = isDry ? 20 : Refreshes;
        string usual = Generate(refreshes);
        Console.WriteLine("| what | htm16xx | against | ratio | peak memory |\n| --- | --- | --- | --- | --- |");
        var checks = Formats.ToDictionary(format => format, format => Check($"{usual}.{format}", refreshes));
        double sigrok = Time(1, "sigrok-cli", "-i", $"{usual}.sr", "-P", Decoder, "-A", "spi=mosi-transfer");
        Row("`check`, .sr", checks["sr"], $"sigrok-cli, {sigrok / 1000:0.0} s", $"{sigrok / checks["sr"].Milliseconds:0} times faster");
        foreach (string format in Formats[1..])
        {
            double wc = Time(runs, "wc", "-l", $"{usual}.{format}");
            Row($"`check`, {format.ToUpperInvariant()}", checks[format], $"`wc -l`, {wc:0} ms", Longer(checks[format], wc));
        }

        string large = Generate(refreshes * 10);
        foreach (string format in Formats)
        {
            Figures figures = Check($"{large}.{format}", refreshes * 10);
            Row($"ten times the workload, {format}", figures, "the workload", Longer(figures, checks[format].Milliseconds));
        }

        string small = Generate(10);
        Row("a small capture", Check($"{small}.sr", 10), $"`true`, {Time(runs, "true"):0.0} ms", "");
        CompareWave();

        string page = Path.Combine(folder, "report.html");
        Figures report = Measure(Math.Min(runs, 3), [tool, "report", $"{usual}.sr", "--chip", "TM1638", "-o", page]);
        Row("`report`, .sr", report, $"{new FileInfo(page).Length / 1e6:0.0} MB written", "");
    }

    private static void Row(string what, Figures figures, string against, string ratio) =>
        Console.WriteLine($"| {what} | {figures.Milliseconds:0} ms | {against} | {ratio} | {figures.Megabytes} MB |");

    private static string Longer(Figures figures, double milliseconds) => $"{figures.Milliseconds / milliseconds:0.0} times as long";

    // The median, after a run that warms the caches.
    private static double Time(int count, params string[] command)
    {
        if (count > 1)
            Execute(command);
        return Enumerable.Range(0, count).Select(_ =>
        {
            long start = Stopwatch.GetTimestamp();
            Execute(command);
            return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }).Order().ElementAt(count / 2);
    }

    private static string Execute(params string[] command)
    {
        using Process process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{string.Join(' ', command)} exited with {process.ExitCode}.");
    }

    private string Generate(int refreshes)
    {
        string place = Path.Combine(folder, $"{refreshes}");
        Workload.Write(place, refreshes);
        Execute("sync");
        return Path.Combine(place, "workload");
    }

    // A quick run that saw less than the whole file would be no result.
    private Figures Check(string file, int refreshes)
    {
        string[] command = [tool, "check", file, "--chip", "TM1638"];
        return Execute(command).Contains($" {4 * refreshes} transactions", StringComparison.Ordinal)
            ? Measure(runs, command)
            : throw new InvalidOperationException($"{file} did not give {4 * refreshes} transactions.");
    }

    private void CompareWave()
    {
        string log = Path.Combine(folder, "lit.txt"), dump = Path.Combine(folder, "lit.vcd");
        int seconds = isDry ? 1 : WaveSeconds, count = Math.Min(runs, 5);
        File.WriteAllText(log, $"03\n40\nC0{string.Concat(Enumerable.Repeat(" FF", 14))}\n8F\n");
        Figures wave = Measure(count, [tool, "wave", log, "--chip", "HTM1628", "--to", $"{seconds}s", "-o", dump]);
        Row($"`wave`, {seconds} s of a lit HTM1628", wave, $"{new FileInfo(dump).Length / 1_000_000} MB written",
            $"{seconds * 1000 / wave.Milliseconds:0} simulated s per s");
    }

    private Figures Measure(int count, string[] command)
    {
        string report = Path.Combine(folder, "memory.txt");
        Execute(["/usr/bin/time", "-f", "%M", "-o", report, .. command]);
        return new Figures(Time(count, command), long.Parse(File.ReadAllText(report)) * 1024 / 1_000_000);
    }

    private readonly record struct Figures(double Milliseconds, long Megabytes);
}
