using Htm16xx.Sim.Tests.Boards;
using Htm16xx.Sim.Tests.Boards.Learning;

namespace Htm16xx.Sim.Tests.Report;

/// <summary>The page with boards of every kind, and its wiring editor.</summary>
public sealed class WiringEditorTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task An_unknown_panel_is_wired_by_clicking_and_its_file_reads_a_capture()
    {
        string capture = Capture("20", "56");
        await using Tab tab = await browser.Open(capture, "--chip", "TM1628");
        (await tab.Texts("#board, #panel-text, #editor-stop")).Should().Equal("at the end, wiring unknown", "", "display 2 of 2");
        (await tab.Ask<bool>("byId('how-to-learn').checkVisibility()")).Should().BeTrue();

        // It starts with four empty digits.
        await Click(tab, "#editor-add", "#editor-remove", "#editor-remove", "#editor-remove");
        foreach ((char segment, int line) in "abcdefg".Zip([7, 8, 1, 4, 2, 6, 5]))
            await Click(tab, Led($"SEG{line}/GRID2"), Slot($"1{segment}"));

        // The second digit needs one click for its common, here with the segment picked first.
        await Click(tab, Slot("2a"), Led("SEG7/GRID1"), Led("SEG9/GRID1"));
        await tab.Enter("#editor-name", "<b>\"on\\");

        (await tab.Text("#editor-text")).Should().Be("\"56\"");
        await Click(tab, "#editor-previous");
        (await tab.Texts("#editor-stop, #editor-text")).Should().Equal("display 1 of 2", "\"20\"");

        string board = await Download(tab);
        Htm.Run("show", Capture("74"), "--chip", "TM1628", "--board", board).Out.Should().Contain("\"74\"");
        BoardCatalog.Get(board, PartCatalog.Get("TM1628")).Leds.Should().Equal(("<b>\"on\\", new Led(9, 1)));
    }

    [Fact]
    public async Task It_starts_from_the_likeliest_wiring_and_digits_move_and_move_back()
    {
        await using Tab tab = await browser.Open(Capture([.. Scripts.Count(4715, 4735)]), "--chip", "TM1628");
        string before = await tab.Text("#editor-text");
        before.Should().BeOneOf("\"4735\"", "\"7435\"");
        (await tab.Text("#editor .warning")).Should().Contain("not settled");

        await tab.Page.FocusAsync(Slot("1a"));
        await tab.Press("Enter");
        await Click(tab, "#editor-right");
        (await tab.Text("#editor-text")).Should().Be($"\"{before[2]}{before[1]}35\"");

        await Click(tab, "#editor-undo");
        (await tab.Text("#editor-text")).Should().Be(before);
    }

    [Fact]
    public async Task A_learnt_panel_has_its_text_and_lists_the_other_LEDs()
    {
        ModelPanel panel = ModelPanel.Scrambled with { IconPace = 0 };
        var sightings = panel.Show(Scripts.Clock(4, hour: 13, stepsBefore: 5, stepsAfter: 5), new Random(1));
        sightings[^1] = sightings[^1] with { Look = ModelPanel.Look(panel.Light("1305") | LedSet.Of(new Led(9, 1))) };

        await using Tab tab = await browser.Open(scratch.Write("clock.vcd", ModelPanel.Traffic(sightings).ToVcd()), "--chip", "TM1628");

        (await tab.Texts("#board, #panel-text, #unnamed"))
            .Should().Equal("at the end, wired as learnt from this capture", "\"1305\"", "Also lit: SEG9/GRID1");
    }

    [Fact]
    public async Task Large_digits_and_matrices_are_drawn_and_survive_the_editor()
    {
        string capture = scratch.Write("mixed.vcd", new Trace().Send("40", DigitKindTests.Ram, "8F").ToVcd());
        string given = scratch.Write("mixed.toml", DigitKindTests.Mixed + "\n[buttons]\nset = \"K1/KS2\"\n");
        await using Tab tab = await browser.Open(capture, "--chip", DigitKindTests.Chip, "--board", given);

        (await tab.Text("#panel-text")).Should().Be("\"K.W4\"");
        (await tab.Texts("#digits .led")).Should().HaveCount(15 + 16 + 7);
        (await tab.Ask<string>(
            "[...document.querySelectorAll('#matrices .led')].map(dot => +(getComputedStyle(dot).opacity > 0)).join('')"))
            .Should().Be("011100");

        await Click(tab, "#editor summary");
        await tab.Page.WaitForSelectorAsync(Slot("2a2"));
        Htm.Run("boards", await Download(tab), "--chip", DigitKindTests.Chip, "--json")
            .Should().Be(Htm.Run("boards", given, "--chip", DigitKindTests.Chip, "--json"));
    }

    private static string Led(string pair) => $"[data-led='{pair}']";

    private static string Slot(string name) => $"[data-slot='{name}']";

    private static async Task Click(Tab tab, params string[] selectors)
    {
        foreach (string selector in selectors)
            await tab.Page.ClickAsync(selector);
    }

    private async Task<string> Download(Tab tab)
    {
        string path = scratch.PathOf("panel.toml");
        await tab.Page.Client.SendAsync("Page.setDownloadBehavior", new { behavior = "allow", downloadPath = scratch.Folder });
        await Click(tab, "#editor-download");
        for (int tries = 0; tries < 600 && new FileInfo(path) is not { Exists: true, Length: > 0 }; tries++)
            await Task.Delay(50);
        return path;
    }

    private string Capture(params string[] texts) =>
        scratch.Write($"{texts[0]}.vcd", ModelPanel.Traffic(ModelPanel.Scrambled.Show(texts, new Random(1))).ToVcd());
}
