using System.Text.Json;
using Htm16xx.Sim.Captures;

namespace Htm16xx.Sim.Tests.Vectors;

public sealed class GoldenTests : IDisposable
{
    private const long Millisecond = 1_000_000;

    // The first four bytes of RAM: "12", "13" and "17" with LED1.
    private static readonly string[] Displays = ["06 00 5B 00", "06 00 4F 00", "06 01 07 00"];

    private readonly Scratch scratch = new();

    private string Golden => scratch.PathOf("golden.vec");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_recording_is_readable_and_passes_by_itself()
    {
        Record(Firmware(Displays), "--board", "led-and-key").Exit.Should().Be(0);

        File.ReadAllLines(Golden).Should().ContainInOrder("version 2", "chip TM1638", "board led-and-key", "start running", "send 8A",
            "expect text \"12\"", "expect leds none", "expect brightness 2", "wait 10ms", "expect text \"13\"", "expect text \"17\"",
                "expect leds LED1");
        Htm.Run("test", Golden).Exit.Should().Be(0);
    }

    [Fact]
    public void Expectations_follow_the_transaction_that_completed_the_display()
    {
        Record(Firmware([Displays[0]]).Send("C0 7F", "42 00 00 00 00", "40").Wait(10 * Millisecond).Send("40"));

        File.ReadAllText(Golden).Should().Contain("send C0 7F\nexpect text \"82\"");
    }

    [Theory]
    [InlineData("06 00 5B 00|06 00 66 00|06 01 07 00", "actual:   \"14\"")]
    [InlineData("06 00 5B 00|06 00 4F 00|06 00 07 00", "expected: LED1")]
    [InlineData("06 00 5B 00|06 00 4F 00|06 01 27 00", "lit only here: SEG6/GRID2")]
    [InlineData("06 00 5B 00|06 01 07 00", "expected: \"13\"")]
    [InlineData("06 00 4F 00|06 01 07 00", "expected: \"12\"")]
    [InlineData("06 00 5B 00|06 00 4F 00", "missing display")]
    [InlineData("06 00 5B 00|06 00 4F 00|06 00 5B 00|06 01 07 00", "actual:   \"12\"")]
    [InlineData("06 00 5B 00|06 00 4F 00|06 00 5B 00|06 00 4F 00|06 01 07 00", "actual:   \"12\"")]
    [InlineData("06 00 5B 00|06 00 4F 00|06 01 07 00|00 00 00 00", "extra display")]
    public void Other_displays_fail(string displays, string printed)
    {
        Record(Firmware(Displays), "--board", "led-and-key");

        var outcome = Compare(Firmware(displays.Split('|')));

        outcome.Out.Should().Contain(printed);
        outcome.Exit.Should().Be(1);
    }

    [Fact]
    public void Another_brightness_a_display_left_off_and_a_new_finding_fail()
    {
        Record(Firmware(Displays).Send("48"));

        Compare(Firmware(Displays).Send("48")).Exit.Should().Be(0);
        Compare(Firmware(Displays)).Exit.Should().Be(0);
        Compare(Firmware(Displays, control: "8B")).Out.Should().Contain("brightness at").And.Contain("1 failed");
        Compare(Firmware(Displays, control: "40")).Exit.Should().Be(1);
        Compare(Firmware(Displays).Send("50")).Out.Should().Contain("new finding").And.Contain("reserved-bits").And.Contain("1 failed");
    }

    [Fact]
    public void An_edited_line_decides()
    {
        Record(Firmware(Displays));
        File.WriteAllText(Golden, File.ReadAllText(Golden).Replace("\"13\"", "\"14\"", StringComparison.Ordinal));

        Htm.Run("test", Golden).Exit.Should().Be(1);
        Compare(Firmware(Displays)).Exit.Should().Be(1);
        Compare(Firmware([Displays[0], "06 00 66 00", Displays[2]])).Exit.Should().Be(0);
    }

    [Theory]
    [InlineData(1_900_000, 2_100_000, 0)]
    [InlineData(2_100_000, 1_900_000, 0)]
    [InlineData(50_000_000, 1_000_000, 0)]
    [InlineData(50_000_000, 0, 1)]
    [InlineData(0, 50_000_000, 1)]
    public void A_display_near_the_settling_time_counts_on_both_sides(long recorded, long compared, int exit)
    {
        Trace Flashing(long pause) => Firmware([Displays[0]]).Send("C0 7F").Wait(pause).Send("C0 3F").Wait(10 * Millisecond);
        Record(Flashing(recorded));

        Compare(Flashing(compared)).Exit.Should().Be(exit);
    }

    [Fact]
    public void A_capture_may_be_cut_anywhere_in_its_first_or_last_refresh()
    {
        var whole = Firmware([Displays[0], Displays[0], Displays[1], "7F 01 07 00"]);
        Record(whole);
        long refresh = Firmware([Displays[0]]).Now - (10 * Millisecond), end = whole.Now - (10 * Millisecond);

        for (long cut = 1000; cut < refresh; cut += 13_001)
            Compare(Retimed(whole.Changes, time => time, from: cut)).Exit.Should().Be(0, $"it may start at {cut} ns");
        for (long cut = end - refresh + 60_000; cut < end; cut += 13_001)
            Compare(Retimed(whole.Changes, time => time, to: cut)).Exit.Should().Be(0, $"it may end at {cut} ns");
    }

    [Theory]
    [InlineData("8F")]
    [InlineData("42 00 00 00 00|8A|42 00 00 00 00")]
    [InlineData("44|C2 5B|8A")]
    [InlineData("C1 00 5B 00 00 00 00 00 00 00 00 00 00 00 00 00|8A")]
    public void A_display_that_is_never_written_whole_is_not_seen(string transactions)
    {
        Trace Partial() => new Trace().Send(transactions.Split('|')).Wait(30 * Millisecond);
        Record(Firmware([Displays[0]]));
        Compare(Partial()).Exit.Should().Be(1);

        Record(Firmware([Displays[0], Displays[1]]));
        Compare(Partial().Send($"C0 {Displays[1]} 00 00 00 00 00 00 00 00 00 00 00 00", "8A")).Exit.Should().Be(1);
    }

    [Fact]
    public void A_capture_and_its_log_match_each_others_recordings()
    {
        static string[] Refresh(params string[] digits) =>
            ["44", .. Enumerable.Range(0, 16).Select(n => $"{0xC0 + n:X2} {(n is 0 or 2 ? digits[n / 2] : "00")}"), "8A"];
        string[] first = [.. Refresh("00", "00"), .. Refresh("06", "5B")], second = Refresh("4F", "66");
        var trace = new Trace().Send(first).Wait(30 * Millisecond).Send(second).Wait(30 * Millisecond);
        string log = scratch.Write("a.txt", string.Join('\n', [.. first, .. second, ""]));
        string wrong = scratch.Write("b.txt", string.Join('\n', [.. first, .. Refresh("4F", "6D"), ""]));

        Record(trace);
        (Htm.Run("test", Golden, "--capture", log).Exit, Htm.Run("test", Golden, "--capture", wrong).Exit).Should().Be((0, 1));
        Htm.Run("record", log, "--chip", "TM1638", "-o", Golden, "--force").Out.Should().Contain("2 displays");
        (Htm.Run("test", Golden).Exit, Compare(trace).Exit).Should().Be((0, 0));
    }

    [Fact]
    public void A_recording_may_be_cut_at_both_ends()
    {
        var whole = Firmware([Displays[0], Displays[0], Displays[1], "7F 01 07 00"]);
        long refresh = Firmware([Displays[0]]).Now - (10 * Millisecond), lastStart = whole.Now - (10 * Millisecond) - refresh;
        Record(Retimed(whole.Changes, time => time, from: 50_000, to: lastStart + 65_000));

        Htm.Run("test", Golden).Exit.Should().Be(0);
        Compare(whole).Out.Should().Contain("1 passed");
        Compare(Firmware(["7F 00 00 00", "3F 00 00 00", Displays[0], Displays[1]])).Exit.Should().Be(1);
        Compare(Firmware([Displays[0], Displays[2]])).Exit.Should().Be(1);
    }

    [Fact]
    public void Displays_that_settle_inside_one_transaction_are_each_expected()
    {
        Trace Slow(string second) =>
            Firmware([Displays[0]]).Open().Bytes("C0 7F").Wait(30 * Millisecond).Bytes(second).Wait(30 * Millisecond).Close();
        Record(Slow("00 3F"));

        File.ReadAllLines(Golden).Should().ContainInOrder("stb 0", "bytes C0 7F", "expect text \"82\"", "bytes 00 3F", "stb 1",
            "expect text \"80\"");
        Htm.Run("test", Golden).Exit.Should().Be(0);
        (Compare(Slow("00 3F")).Exit, Compare(Slow("00 06")).Exit).Should().Be((0, 1));
    }

    [Fact]
    public void Part_and_board_files_are_embedded()
    {
        string part = scratch.Write("part.toml",
            "version = 1\nname = \"TM1638\"\nbase = \"TM1638\"\n[limits]\nclk_pulse_width = \"3us\"\n");
        string board = scratch.Write("board.toml", """
            version = 1
            [[digit]]
            common = "GRID2"
            segments = ["SEG1", "SEG2", "SEG3", "SEG4", "SEG5", "SEG6", "SEG7"]
            [leds]
            "a \"#\nb" = "SEG9/GRID1"
            "door open" = "SEG2/GRID1"
            """);
        Htm.Run("record", scratch.Write("a.vcd", Firmware(Displays).ToVcd()), "--chip", part, "--board", board, "-o",
            Golden).Exit.Should().Be(0);
        Array.ForEach([part, board, scratch.PathOf("a.vcd")], File.Delete);

        File.ReadAllLines(Golden).Should().ContainInOrder("expect text \"7\"", "expect leds \"door open\" SEG3/GRID1 SEG9/GRID1",
            "allow clk-pulse-width");
        (Htm.Run("test", Golden).Exit, Compare(Firmware(Displays)).Exit).Should().Be((0, 0));
    }

    [Fact]
    public void Nothing_is_overwritten_without_force_nor_by_a_recording_that_fails()
    {
        string capture = scratch.Write("a.vcd", Firmware(Displays).ToVcd());
        File.WriteAllText(Golden, "mine");

        Htm.Run("record", capture, "--chip", "TM1638", "-o", Golden).Error.Should().Contain("Add --force");
        Htm.Run("record", capture, "--chip", "TM1638", "-o", capture, "--force").Error.Should().Contain("is an input");
        Record(new Trace().Send("42 00")).Error.Should().Contain("nothing to expect");

        File.ReadAllText(Golden).Should().Be("mine");
        Directory.GetFiles(scratch.Folder, ".*").Should().BeEmpty();
    }

    [Theory]
    [InlineData("drivers", false)]
    [InlineData("drivers", true)]
    [InlineData("captures", false)]
    public void A_corpus_trace_matches_its_recording_at_any_pace_and_not_with_a_changed_byte(string folder, bool powerOn)
    {
        var random = new Random(1668);
        foreach (var entry in JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Outside.Corpus($"{folder}/expected.json"))))
        {
            string file = Outside.Corpus($"{folder}/{entry.GetProperty("file").GetString()}");
            using var scope = new FluentAssertions.Execution.AssertionScope(file);
            string Pin(string name) => entry.GetProperty("signals").GetProperty(name).GetString();
            string[] pins = ["--stb", Pin("stb"), "--clk", Pin("clk"), "--dio", Pin("dio")];
            Htm.Run(["record", file, "--chip", entry.GetProperty("chip").GetString(), $"--power-on={powerOn}", "-o", Golden, "--force",
                .. pins])
                .Exit.Should().Be(0);
            Htm.Run("test", Golden).Out.Should().Contain("1 passed");
            Htm.Run(["test", Golden, "--capture", file, .. pins]).Out.Should().Contain("1 passed");

            using var capture = BusCapture.Open(file, new CaptureOptions { Stb = Pin("stb"), Clk = Pin("clk"), Dio = Pin("dio") });
            List<PinChange> changes = [];
            while (capture.NextBlock() is { IsEmpty: false } block)
                changes.AddRange(block);
            string[] rate = capture.Sampling.RateHz is long hertz ? ["--sample-rate", $"{hertz}"] : [];
            long drift = 0, before = 0;
            Compare(Retimed(changes, time => time * 2), rate).Out.Should().Contain("1 passed");
            Compare(Retimed(changes, Jittered), rate).Out.Should().Contain("1 passed");
            Compare(Retimed(changes, time => time).Set(Pins.Stb, true).Wait(10_000).Set(Pins.Clk, true).Send("44", "C0 49"),
                rate).Exit.Should().Be(1);

            // Each interval grows by up to 30%, so that none that was legal becomes too short.
            long Jittered(long time)
            {
                (drift, before) = (drift + (long)(random.NextDouble() * 0.3 * (time - before)), time);
                return time + drift;
            }
        }
    }

    private static Trace Firmware(string[] displays, string control = "8A")
    {
        var trace = new Trace();
        foreach (string display in displays)
            trace.Send("40", $"C0 {display} 00 00 00 00 00 00 00 00 00 00 00 00", control).Wait(10 * Millisecond);
        return trace;
    }

    // Times are in nanoseconds.
    private static Trace Retimed(IEnumerable<PinChange> changes, Func<long, long> map, long from = 0, long to = long.MaxValue)
    {
        var trace = new Trace();
        foreach (var change in changes.Where(change => change.Time.Nanoseconds <= to))
        {
            trace.Wait(Math.Max(0, map((long)change.Time.Nanoseconds) - from) - trace.Now);
            foreach (ulong pin in new[] { Pins.Stb, Pins.Clk, Pins.Dio })
                trace.Set(pin, (change.Levels & pin) != 0);
        }

        return trace;
    }

    private Outcome Record(Trace trace, params string[] options) =>
        Htm.Run(["record", scratch.Write("old.vcd", trace.ToVcd()), "--chip", "TM1638", "-o", Golden, "--force", .. options]);

    private Outcome Compare(Trace trace, params string[] options) =>
        Htm.Run(["test", Golden, "--capture", scratch.Write("new.vcd", trace.ToVcd()), .. options]);
}
