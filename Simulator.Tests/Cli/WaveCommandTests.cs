using System.Text.RegularExpressions;
using System.Xml.Linq;
using Htm16xx.Sim.Cli;
using Htm16xx.Sim.Tests.Captures.Fixtures;
using Htm16xx.Sim.Tests.Waveforms;

namespace Htm16xx.Sim.Tests.Cli;

public sealed class WaveCommandTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string capture;

    public WaveCommandTests() => capture = scratch.Write("in.vcd", ScanDumpTests.Showing(8, "01", 0).ToVcd());

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(20)]
    [InlineData(61)]
    [InlineData(200)]
    public void A_drawing_fits_the_width(int width)
    {
        using var output = new StringWriter { NewLine = "\n" };

        Tool.Run(Arguments("--signals all"), new Terminal(output, TextWriter.Null, Stream.Null) { Width = () => width }).Should().Be(0);

        output.ToString().Split('\n').Max(line => line.Length).Should().Be(width);
    }

    [Fact]
    public void A_pulse_narrower_than_a_column_stays_visible()
    {
        // Ten frames, each with one 33 us pulse, in columns of 505 us.
        string row = Wave("--from 4752us --to 52272us --signals GRID3").Lines.Single(line =>
            line.StartsWith("GRID3", StringComparison.Ordinal));

        Regex.Count(row, "[│▁]").Should().Be(10);
    }

    [Theory]
    [InlineData("", "4.752 ms to 9.504 ms (the frame after the input ends)")]
    [InlineData("--signals bus", "1.1 us to 20.9 us (the first transaction)")]
    [InlineData("--from 1s", "1 s to 1.004752 s")]
    [InlineData("--to 3ms", "0 ns to 3 ms")]
    public void A_drawing_says_which_window_it_shows(string options, string caption) =>
        Wave(options).Lines.Should().Contain(line => line.StartsWith(caption));

    [Theory]
    [InlineData("--to 100h", "")]
    [InlineData("--from 1.5s --to 1h", "")]
    [InlineData("--from 100h --to 101h", "-o out.svg")]
    public void A_window_too_large_is_refused_with_one_that_works(string window, string output)
    {
        Outcome refused = Wave($"{window} {output}");

        refused.Exit.Should().Be(2);
        Files().Should().Equal("in.vcd");
        Wave($"{Regex.Match(refused.Error, @"Try (--from \S+ --to [^,]+)").Groups[1].Value} {output}").Exit.Should().Be(0);
        refused.Error.Should().Contain("Try --from");
    }

    [Theory]
    [InlineData("--to 1000h -o out.vcd", "too large to dump")]
    [InlineData("--from 2ms --to 1ms", "not after --from")]
    [InlineData("--to -1ms -o out.vcd", "only starts at 0 ns")]
    [InlineData("--from 5", "with its unit")]
    [InlineData("-o out.png", ".vcd or .svg")]
    [InlineData("-o in.vcd", "never overwritten")]
    public void Bad_requests_are_refused_and_leave_nothing(string options, string message)
    {
        string before = File.ReadAllText(capture);

        Wave(options).Should().Match<Outcome>(run => run.Exit == 2 && run.Error.Contains(message));

        Files().Should().Equal("in.vcd");
        File.ReadAllText(capture).Should().Be(before);
    }

    [Fact]
    public void Without_the_scan_any_length_can_be_dumped()
    {
        var dump = new Dump(File.ReadAllText(Dump.Write(scratch, capture, "--chip TM1638 --to 1000h --signals bus")));

        (dump.End, dump["STB"].Count).Should().Be((3_600_000_000_000_000, 7));
    }

    [Fact]
    public void A_whole_run_keeps_an_edge_at_its_last_instant()
    {
        string text = new Trace().Send("8F").ToVcd();

        Dump.Of(text[..text.LastIndexOf('#')], "in.vcd", "--chip TM1638")["STB"].Should().Equal((0, "1"), (2000, "0"), (20_000, "1"));
    }

    [Fact]
    public void Reading_stops_once_past_the_window()
    {
        string broken = scratch.Write("in.vcd", new Trace().Send([.. Enumerable.Repeat("C0 55", 3000)]).ToVcd() + "#5\n0!\n#6\n");

        Htm.Run("check", broken, "--chip", "TM1638").Exit.Should().Be(2);
        Wave("--to 1ms").Exit.Should().Be(0);
    }

    [Fact]
    public void Interrupting_time_past_the_end_shows_progress_and_leaves_no_file()
    {
        using var interrupt = new CancellationTokenSource();
        using var error = new Watcher(interrupt);

        int exit = Tool.Run(Arguments("--to 5h -o out.vcd"),
            new Terminal(TextWriter.Null, error, Stream.Null) { ShowsProgress = true, Cancellation = interrupt.Token });

        exit.Should().Be(ExitCode.Interrupted);
        error.ToString().Should().MatchRegex(@"\.\] +\d\d?%");
        Files().Should().Equal("in.vcd");
    }

    [Fact]
    public void An_SVG_has_its_edges_in_place_and_names_as_text()
    {
        Outside.RequireUnix("a file's name has markup in it.");
        string hostile = scratch.Write("<script>&\"\u0001.vcd", new Trace().Send("C0 01", "8F").ToVcd());
        string path = scratch.PathOf("out.svg");

        Htm.Run("wave", hostile, "--chip", "TM1638", "--from", "4752us", "--to", "9504us", "--signals", "GRID2,SEG9", "-o", path)
            .Exit.Should().Be(0);

        XElement[] all = [.. XDocument.Load(path).Descendants()];
        all.Select(each => each.Name.LocalName).Should().NotContain("script");
        all.Single(each => each.Name.LocalName == "title").Value.Should().EndWith("<script>&\"\\u0001.vcd");
        XElement Lane(string name) => all.Single(each => (string)each.Attribute("id") == name);
        Lane("SEG9").ToString().Should().Contain("url(#unknown)");

        // Of 144 sixteenths, GRID2 sinks from the 17th to the 31st.
        double[] xs = [.. Regex.Matches((string)Lane("GRID2").Elements().Last().Attribute("d"), @"[MH]([\d.]+)").Select(x =>
            double.Parse(x.Groups[1].Value))];
        xs.Select(x => Math.Round((x - xs[0]) / (xs[^1] - xs[0]) * 144, 1)).Should().Equal(0, 17, 31, 144);
    }

    [Fact]
    public void A_dump_of_a_hex_log_has_no_timing_to_pass()
    {
        string log = scratch.Write("log.hex", "40\nC0 3F 06\n8F\n"), dump = scratch.PathOf("log.vcd");
        Htm.Run("wave", log, "--chip", "TM1638", "-o", dump).Exit.Should().Be(0);

        Verdicts(dump).Should().Equal(Verdicts(log)).And.Contain("not-checked").And.NotContain("pass");
    }

    [Fact]
    public void A_dump_of_a_sampled_capture_has_its_verdicts()
    {
        var recorded = Recorded.Of(new Trace { Low = 390, High = 1107 }.Send(Recorded.Refresh), 24_000_000);
        string session = scratch.Write("in.sr", Save.Zip(Save.Sr(recorded))), dump = scratch.PathOf("out.vcd");
        Htm.Run("wave", session, "--chip", "TM1638", "-o", dump).Exit.Should().Be(0);

        Verdicts(dump).Should().Equal(Verdicts(session)).And.Contain("unproven");
    }

    [Fact]
    public void A_small_frequency_needs_its_unit()
    {
        Wave("--sample-rate 24").Error.Should().Contain("Did you mean 24MHz?");
        Wave("--fosc 275").Error.Should().Contain("Did you mean 275kHz?");
        Wave("--sample-rate 24Hz").Exit.Should().Be(0);
        Htm.Run("test", scratch.Write("a.vec", "version 1\nchip TM1638\nfosc 275\nsend 8F\n"))
            .Should().Match<Outcome>(refused => (refused.Error + string.Concat(refused.Lines)).Contains("Did you mean 275kHz?"));
    }

    private static string[] Verdicts(string path) =>
        [.. Htm.Run("check", path, "--chip", "TM1638", "--json").Json.GetProperty("timing").EnumerateObject()
            .Select(each => each.Value.GetProperty("verdict").GetString())];

    private IEnumerable<string> Files() => Directory.GetFiles(scratch.Folder).Select(Path.GetFileName);

    private Outcome Wave(string options) => Htm.Run(Arguments(options));

    private string[] Arguments(string options) =>
    [
        "wave", capture, "--chip", "TM1638",
        .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word =>
            Regex.IsMatch(word, @"^(in|out)\.") ? scratch.PathOf(word) : word),
    ];

    // Presses Ctrl-C at the first thing that it is shown.
    private sealed class Watcher(CancellationTokenSource interrupt) : StringWriter
    {
        public override void Write(string value)
        {
            interrupt.Cancel();
            base.Write(value);
        }
    }
}
