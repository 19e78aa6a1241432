using System.Diagnostics;

namespace Htm16xx.Sim.Benchmarks;

/// <summary>Times the published tool, as a whole process, against sigrok-cli and wc on the same files in the same run.</summary>
internal sealed class Comparison(string tool, string folder, bool isDry)
{
    private const int Refreshes = 20_000;
    private const int WaveSeconds = 1000;
    private const string Decoder = "spi:clk=CLK:mosi=DIO:cs=STB:cpol=1:cpha=1:bitorder=lsb-first";

    private static readonly string[] Formats = ["sr", "vcd", "csv"];

    /// <summary>Prints a Markdown table.</summary>
    public void Run()
    {
        int refreshes = isDry ? 20 : Refreshes;
        string usual = Generate(refreshes);
        Console.WriteLine("| what | htm16xx | against | ratio | peak memory |\n| --- | --- | --- | --- | --- |");

        string[] check = Check($"{usual}.sr", refreshes);
        double sigrok = Execute("sigrok-cli", "-i", $"{usual}.sr", "-P", Decoder, "-A", "spi=mosi-transfer").Milliseconds;
        double ours = Medians(21, check)[0];
        Row("`check`, .sr", check, ours, $"sigrok-cli, {sigrok / 1000:0.0} s", $"{sigrok / ours:0} times faster");
        foreach (string format in Formats[1..])
            Race($"`check`, .{format}", 21, Check($"{usual}.{format}", refreshes), "`wc -l`", ["wc", "-l", $"{usual}.{format}"]);

        string large = Generate(refreshes * 10);
        foreach (string format in Formats)
        {
            string[] tenfold = Check($"{large}.{format}", refreshes * 10);
            Race($"ten times the workload, .{format}", 9, tenfold, "the workload", Check($"{usual}.{format}", refreshes));
        }

        string small = Generate(10);
        foreach (string format in Formats)
            RowAlone($"a small capture, .{format}", 21, Check($"{small}.{format}", 10));

        string page = Path.Combine(folder, "report.html");
        RowAlone("`report`, .sr", 3, [tool, "report", $"{usual}.sr", "--chip", "TM1638", "-o", page], page);
        CompareWave();
    }

    private static (string Output, double Milliseconds) Execute(params string[] command)
    {
        long start = Stopwatch.GetTimestamp();
        var how = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
        using Process process = Process.Start(how)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? (output, Stopwatch.GetElapsedTime(start).TotalMilliseconds)
            : throw new InvalidOperationException($"{string.Join(' ', command)} exited with {process.ExitCode}: {error.Result}");
    }

    // The commands take turns, so that a machine whose speed wanders treats them alike.
    private double[] Medians(int runs, params string[][] commands)
    {
        runs = isDry ? 1 : runs;
        double[][] rounds = [.. Enumerable.Range(0, runs).Select(_ => commands.Select(each => Execute(each).Milliseconds).ToArray())];
        return [.. commands.Select((_, index) => rounds.Select(round => round[index]).Order().ElementAt(runs / 2))];
    }

    private void Race(string what, int runs, string[] command, string rivalName, string[] rival)
    {
        double[] times = Medians(runs, command, rival);
        Row(what, command, times[0], $"{rivalName}, {times[1]:0} ms", $"{times[0] / times[1]:0.0} times as long");
    }

    private void RowAlone(string what, int runs, string[] command, string? output = null) =>
        Row(what, command, Medians(runs, command)[0], output is null ? "" : Written(output), "");

    private static string Written(string path) => $"{new FileInfo(path).Length / 1e6:0.0} MB written";

    private void Row(string what, string[] command, double milliseconds, string against, string ratio)
    {
        string kilobytes = Path.Combine(folder, "memory.txt");
        Execute(["/usr/bin/time", "-f", "%M", "-o", kilobytes, .. command]);
        double megabytes = long.Parse(File.ReadAllText(kilobytes)) * 1024 / 1e6;
        Console.WriteLine($"| {what} | {milliseconds:0} ms | {against} | {ratio} | {megabytes:0} MB |");
    }

    private string Generate(int refreshes)
    {
        string place = Path.Combine(folder, $"{refreshes}");
        Workload.Write(place, refreshes);
        Execute("sync");
        return Path.Combine(place, "workload");
    }

    // Running it once warms the caches, and a quick run that saw less than the whole file would be no result.
    private string[] Check(string file, int refreshes)
    {
        string[] command = [tool, "check", file, "--chip", "TM1638"];
        return Execute(command).Output.Contains($" {4 * refreshes} transactions", StringComparison.Ordinal)
            ? command
            : throw new InvalidOperationException($"{file} did not give {4 * refreshes} transactions.");
    }

    private void CompareWave()
    {
        string log = Path.Combine(folder, "lit.txt"), dump = Path.Combine(folder, "lit.vcd");
        int seconds = isDry ? 1 : WaveSeconds;
        File.WriteAllText(log, $"03\n40\nC0{string.Concat(Enumerable.Repeat(" FF", 14))}\n8F\n");
        string[] wave = [tool, "wave", log, "--chip", "HTM1628", "--to", $"{seconds}s", "-o", dump];
        double time = Medians(5, wave)[0];
        Row($"`wave`, {seconds} s of a lit HTM1628", wave, time, Written(dump), $"{seconds * 1000 / time:0} simulated s per s");
    }
}
