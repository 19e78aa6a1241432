using Htm16xx.Sim.Tests.Waveforms;
using PuppeteerSharp;
using PuppeteerSharp.Input;

namespace Htm16xx.Sim.Tests.Report;

public sealed class ReportPageTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const string Blank = " 00 00 00 00 00 00 00 00 00 00 00 00";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task It_opens_with_the_verdict_the_margins_and_the_final_display()
    {
        await using Tab tab = await OpenFaulty();

        (await tab.Texts("#verdict, #counts, #panel-text")).Should().Equal("FAIL", "1 error, 1 warning, 0 notes", "\"34\"");
        (await tab.Texts("#timing tr.error td")).Should().Equal("read-wait", "700 ns", "1 us", "-300 ns", "", "fail");

        // 14/16 of one 528 us slot in a frame of 4752 us.
        (await tab.Text("#panel-state")).Should().Be("brightness 7 (14/16), lit 9.7% of the time");
    }

    [Fact]
    public async Task Several_chips_share_one_page_which_opens_on_the_one_that_fails()
    {
        Chain chain = new Chain(2).Send("12", "40", "8F").Send("1", "C0 06 00 5B 00" + Blank).Send("2", "C0 4F 00 66 00" + Blank, "48");
        string capture = scratch.Write("two.vcd", Captures.Fixtures.Save.Vcd(chain.Record()));
        await using Tab tab = await browser.Open(capture, "--chip", "TM1638", "--board", "cathode");

        (await tab.Texts("#verdict, #chips a, #panel-text"))
            .Should().Equal("FAIL", "Chip 1: TM1638 on D2 pass", "Chip 2: TM1638 on D3 fail", "\"34\"");

        await tab.ClickAndReload("#chips a");

        (await tab.Texts("#verdict, #panel-text")).Should().Equal("FAIL", "\"12\"");
    }

    [Fact]
    public async Task A_finding_jumps_to_its_edge_and_marks_the_interval()
    {
        await using Tab tab = await OpenFaulty();
        await tab.Page.ClickAsync("#zoom-all");

        await tab.Page.ClickAsync(".finding.error");

        (await tab.Ask<string>("byId('time').value")).Should().Be("5.3367 ms");
        (await tab.Text("#mark")).Should().StartWith("read-wait at 5.3367 ms, transaction 4, byte 2 bit 0")
            .And.ContainAll("700 ns", "1 us");
        (await tab.Texts("#lanes .pin")).Should().StartWith(["STB0", "CLK0"]);
        (await tab.Text("#rows tr[aria-current=true]")).Should().Contain("42 00 00 00 00");
        await tab.Drawn();
        double shaded = await tab.Ask<double>("""
            (() => {
              const canvas = byId('canvas'), row = canvas.getContext('2d').getImageData(0, lanes.bus[0].top + 1, canvas.width, 1).data;
              return row.filter((red, i) => i % 4 === 0 && red > row[i + 2] + 10).length / canvas.width * view.span;
            })()
            """);
        shaded.Should().BeApproximately(700, 50);
    }

    [Fact]
    public async Task The_slider_moves_the_panel_and_the_RAM()
    {
        await using Tab tab = await OpenFaulty();
        double bright = await Glow();

        await tab.Page.ClickAsync("#slider");

        (await tab.Text("#panel-text")).Should().Be("\"12\"");
        (await tab.Texts("#ram .bytes")).Should().StartWith(["06 00", "5B 00", "00 00"]);
        Math.Pow(await Glow() / bright, 2.2).Should().BeApproximately(1 / 14.0, 0.002);

        await tab.Press("Home");

        (await tab.Text("#panel-text")).Should().Be("\"????????\"");
        (await tab.Texts("#ram .bytes")).Should().AllBe("-- --");

        // Segment b of the first digit, which both 1 and 3 light.
        Task<double> Glow() => tab.Ask<double>("+getComputedStyle(document.querySelectorAll('#digits .led')[1]).opacity");
    }

    [Fact]
    public async Task Transactions_are_found_by_bytes_meaning_rule_and_number()
    {
        await using Tab tab = await OpenFaulty();

        foreach ((string query, string numbers) in new[] { ("0x4f, 0x00", "5"), ("Display ON", "3 6"), ("read-wait", "4"), ("#2", "2"),
            ("zebra", "") })
        {
            await tab.Enter("#search", query);
            string.Join(' ', await tab.Texts("#rows button")).Should().Be(numbers);
        }
    }

    [Fact]
    public async Task It_works_by_keyboard_alone()
    {
        await using Tab tab = await OpenFaulty();

        // The theme, the time, the slider and two steps come before the first finding.
        await tab.Press("Tab", "Tab", "Tab", "Tab", "Tab", "Tab", "Enter");
        (await tab.Ask<double>("view.cursor")).Should().Be(5_336_700);

        await tab.Page.FocusAsync("#canvas");
        (double from, double span) = (await tab.Ask<double>("view.from"), await tab.Ask<double>("view.span"));
        await tab.Press("ArrowRight");
        (await tab.Ask<double>("view.from")).Should().BeApproximately(from + (span / 5), 1);
        await tab.Press("+", "+", "-", ",");
        (await tab.Ask<double[]>("[view.cursor, Math.round(view.span)]")).Should().Equal(5_336_000, span / 2);

        await tab.Enter("#time", "2ms");
        (await tab.Text("#panel-text")).Should().Be("\"12\"");
        await tab.Press("Tab", "Tab", "Tab", "Space");
        (await tab.Text("#panel-text")).Should().Be("\"34\"");
    }

    [Fact]
    public async Task Dragging_pans_and_the_wheel_zooms()
    {
        await using Tab tab = await OpenFaulty();
        await tab.Page.ClickAsync("#canvas");
        BoundingBox box = await (await tab.Page.QuerySelectorAsync("#canvas")).BoundingBoxAsync();
        (double from, double span) = (await tab.Ask<double>("view.from"), await tab.Ask<double>("view.span"));

        await tab.Page.Mouse.MoveAsync(box.X + (box.Width / 2), box.Y + (box.Height / 2));
        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.MoveAsync(box.X + (box.Width / 4), box.Y + (box.Height / 2), new MoveOptions { Steps = 2 });
        await tab.Page.Mouse.UpAsync();
        (await tab.Ask<double>("view.from")).Should().BeApproximately(from + (span / 4), span / 100);

        await tab.Page.Mouse.WheelAsync(0, -200);
        await tab.Page.WaitForFunctionAsync("span => view.span < span / 2", span);
    }

    [Fact]
    public async Task It_follows_the_dark_setting_and_fits_a_phone()
    {
        await using Tab tab = await OpenFaulty();
        const string Background = "parseInt(getComputedStyle(document.body).backgroundColor.slice(4))";
        (await tab.Ask<int>(Background)).Should().BeGreaterThan(200);

        await tab.Page.EmulateMediaFeaturesAsync(
            [new MediaFeatureValue { MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark" }]);
        await tab.Page.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 700 });
        await tab.Drawn();

        (await tab.Ask<int>(Background)).Should().BeLessThan(50);
        (await tab.Ask<int>("document.documentElement.scrollWidth")).Should().BeLessThanOrEqualTo(360);
    }

    [Fact]
    public async Task Names_stay_text()
    {
        Outside.RequireUnix("a file's name has markup in it.");
        const string Name = "</script><img src=x onerror=alert(1)><!--{{data}}";
        string vcd =
            ScanDumpTests.Showing(8, "FF", 7).Send("42 01 00 00 00").ToVcd().Replace(" STB ", " </script><img> ", StringComparison.Ordinal);
        string board = scratch.Write("board.toml",
            $"version = 1\nname = '{Name}'\n[leds]\n'{Name}' = 'SEG1/GRID1'\n[buttons]\n'{Name}!' = 'K3/KS1'\n");

        await using Tab tab = await browser.Open(
            scratch.Write("</title><img src=x>.vcd", vcd), "--chip", "TM1638", "--stb", "</script><img>", "--board", board);

        (await tab.Texts("img")).Should().BeEmpty();
        (await tab.Texts("title, h1")).Should().HaveCount(2).And.AllSatisfy(text => text.Should().EndWith("</title><img src=x>.vcd"));
        (await tab.Text("#facts")).Should().Contain("</script><img>");
        (await tab.Texts("#board, #leds, #keys, #rows")).Should().AllSatisfy(text => text.Should().Contain(Name));
    }

    [Theory]
    [InlineData("--chip TM1628 --fosc 431kHz --phase 777us --press K1/KS2@9ms..30ms --press K1/KS9")]
    [InlineData("--chip HTM1620 --power-on")]
    [InlineData("--chip HTM1639")]
    public async Task The_pages_scan_agrees_with_a_dump(string options)
    {
        Trace trace = new Trace().Wait(1_000_000).Send("C0 5A FF 33").Wait(5_000_000).Send("02", "8B").Wait(7_000_000)
            .Send("00", "C0 01 3F 02 10 04 20 F8 03 11 22", "8F").Wait(9_000_000).Send("01", "88").Wait(9_000_000).Send("80");
        var dump = Dump.Of(trace, $"{options} --signals SEG,GRID --to 40ms");
        await using Tab tab = await browser.Open(scratch.Write("in.vcd", trace.ToVcd()), [.. options.Split(' '), "--to", "40ms"]);

        var drawn = await tab.Ask<Dictionary<string, string[]>>("""
            (() => {
              const { times, levels, unknown } = scanBetween(0, 40e6 - 1);
              return Object.fromEntries(lanes.scan.map(({ name, bit }) => {
                const at = i => unknown[i] & bit ? 'x' : levels[i] & bit ? 1 : 0;
                return [name, times.flatMap((time, i) => i > 0 && at(i) === at(i - 1) ? [] : [`${at(i)} ${Math.round(time)}`])];
              }));
            })()
            """);

        drawn.Keys.Should().BeEquivalentTo(dump.Names);
        foreach (string name in dump.Names)
            drawn[name].Should().Equal(dump[name].Select(change => $"{change.Value} {change.Time}"), name);
    }

    [Fact]
    public async Task A_long_run_keeps_edges_around_findings_and_in_the_window_and_says_so()
    {
        // Each transaction takes 20 us. The warning is known only at the end, long after its place.
        string[] filler = [.. Enumerable.Repeat("40", 3000)];
        Trace trace = new Trace().Send("03", "8F").Send(filler).Send("02").Send(filler).Send(filler);
        await using Tab tab =
            await browser.Open(scratch.Write("in.vcd", trace.ToVcd()), "--chip", "TM1628", "--from", "120ms", "--to", "121ms");

        (await tab.Text("#view")).Should().Be("120 ms to 121 ms");
        (await tab.Texts("#lanes .pin")).Should().StartWith("STB1");
        (await tab.Text("#left-out")).Should().Contain("bus edges");

        await tab.Enter("#time", "90ms");
        (await tab.Texts("#lanes .pin")).Should().StartWith("STB?");

        await tab.Page.ClickAsync(".finding");
        (await tab.Text("#mark")).Should().StartWith("mode-change-blanks at 60.058 ms");
        (await tab.Texts("#lanes .pin")).Should().StartWith(["STB0", "CLK1"]);
    }

    [Fact]
    public async Task A_log_without_times_says_so()
    {
        await using Tab tab = await browser.Open(scratch.Write("log.txt", $"40\nC0 06 00 5B 00{Blank}\n8F\n"), "--chip", "TM1638");

        (await tab.Texts("#verdict, #panel-text")).Should().Equal("PASS", "\"12\"");
        (await tab.Text("#notes")).Should().Contain("made up");
        (await tab.Texts("#timing .tone")).Should().AllBe("not checked");
    }

    // The read command's eighth clock rises at 5.336 ms, and the next falls 700 ns later.
    private Task<Tab> OpenFaulty()
    {
        Trace trace = new Trace { ReadWait = 700 }.Send("40", "C0 06 00 5B 00" + Blank, "88").Wait(5_002_000)
            .Send("42 00 00 00 00", "C0 4F 00 66 00", "BF").Wait(1_000_000);
        return browser.Open(scratch.Write("in.vcd", trace.ToVcd()), "--chip", "TM1638");
    }
}
