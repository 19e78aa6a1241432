using System.Text.Json;
using Htm16xx.Sim.Tests.Boards.Learning;

namespace Htm16xx.Sim.Tests.Cli;

/// <summary>An unknown panel through the commands.</summary>
public sealed class LearnCommandTests : IDisposable
{
    private static readonly string[] Chip = ["--chip", "TM1628"];

    private readonly Scratch scratch = new();
    private readonly string board;

    public LearnCommandTests() => board = scratch.PathOf("panel.toml");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_learnt_board_reads_a_fresh_capture()
    {
        Outcome run = Learn(Clock());

        run.Exit.Should().Be(0, "{0}", run);
        run.Out.Should().ContainAll("common cathode", "GRID4, GRID3, GRID2, GRID1", "2 other LEDs to name").And.NotContain("Not settled");
        File.ReadAllText(board).Should().ContainAll("version = 1", "seg9_grid1 = \"SEG9/GRID1\"");
        PanelOf(Capture("52:06"), "--board", board).GetProperty("text").GetString().Should().Be("52:06");
    }

    [Fact]
    public void Stills_pair_up_with_their_texts()
    {
        Learn(Capture("1234"), Capture("56.78"), Capture("90"), "--shows", "1234", "--shows", "56.78", "--shows", "90").Exit.Should().Be(0);

        PanelOf(Capture("5.206"), "--board", board).GetProperty("text").GetString().Should().Be("5.206");
    }

    [Fact]
    public void Texts_in_one_capture_need_no_times_but_may_have_them()
    {
        string capture = Capture("1234", "5678", "9012");

        Learn(capture, "--shows", "9012@60ms", "--shows", "1234").Exit.Should().Be(0);
        Learn(capture, "--shows", "1234@80ms", "--shows", "5678@40ms").Out.Should().Contain("Check each text");
    }

    [Fact]
    public void With_too_little_it_writes_nothing_and_says_what_would_decide()
    {
        string capture = Capture([.. Scripts.Count(4715, 4735)]);

        Outcome run = Learn(capture);

        run.Exit.Should().Be(2);
        run.Out.Should().ContainAll("Not settled", "\"4715\"", "\"7415\"", "--shows TEXT@");
        File.Exists(board).Should().BeFalse();
        Directory.GetFiles(scratch.Folder, "*.tmp").Should().BeEmpty();

        Learn(capture, "--best-guess").Exit.Should().Be(0);
        PanelOf(capture, "--board", board).GetProperty("board").GetString().Should().Be("panel (not settled)");
        PanelOf(capture, "--board", board).GetProperty("text_is_guess").GetBoolean().Should().BeTrue();
    }

    [Theory]
    [InlineData("--shows", "12@soon", "give a time with its unit")]
    [InlineData("--shows", "12@1h", "after the capture's end")]
    [InlineData("--shows", " ", "give the text")]
    [InlineData("--board", "cathode", "Leave out --board")]
    public void A_bad_option_is_refused(string option, string value, string cause) =>
        Learn(Capture("1234"), option, value).Should().Match<Outcome>(run => run.Exit == 2 && run.Error.Contains(cause));

    [Fact]
    public void It_replaces_only_a_board_file_and_an_edited_one_only_when_told_to()
    {
        string clock = Clock();
        Learn(clock).Exit.Should().Be(0);
        Learn(clock).Exit.Should().Be(0);
        File.WriteAllText(board, File.ReadAllText(board).Replace("seg9_grid1", "alarm", StringComparison.Ordinal));

        Learn(clock).Error.Should().Contain("--force");
        Learn(clock, "--force").Exit.Should().Be(0);
        Htm.Run(["learn", clock, "-o", clock, "--force", .. Chip]).Error.Should().Contain("is an input");
        File.WriteAllText(board, "[package]\n");
        Learn(clock, "--force").Error.Should().Contain("is not a board file");
    }

    [Fact]
    public void Without_a_wiring_there_is_a_matrix_and_no_text()
    {
        string still = Capture("5206");

        JsonElement panel = PanelOf(still);
        panel.GetProperty("text").ValueKind.Should().Be(JsonValueKind.Null);
        panel.GetProperty("unnamed_leds").EnumerateArray().Select(led => led.GetString()).Should().Contain("SEG7/GRID4");
        Htm.Check(still, new CheckOptions { Chip = "TM1628" })
            .Chips[0].Panel.IsTextKnown.Should().BeFalse();
        foreach (string command in new[] { "check", "show" })
        {
            Outcome run = Htm.Run([command, still, .. Chip]);
            run.Exit.Should().Be(0);
            run.Out.Should().ContainAll("GRID4   #  .  .  #  #  #  #  .", "htm16xx learn").And.NotContain("\"");
        }
    }

    [Fact]
    public void Check_and_show_learn_by_themselves_when_the_evidence_is_clear()
    {
        string clock = Clock();

        PanelOf(clock).GetProperty("text").GetString().Should().Be("1305");
        PanelOf(clock).GetProperty("board").GetString().Should().Be("learnt");
        Htm.Run(["check", clock, .. Chip]).Out.Should().Contain("learnt from this capture");
        Htm.Run(["show", clock, .. Chip]).Out.Should().ContainAll("\"12:55\"", "\"13:00\"", "learnt from this capture");
    }

    [Fact]
    public void A_guess_is_marked_wherever_its_text_is_shown()
    {
        string ram = "C0 6D 00 5B 00 3F 00 7D 00 00 00 00 00 00 00";
        string still = scratch.Write("still.vcd", new Trace().Send("03", "40", ram, "8F").Wait(50_000_000).ToVcd());
        string vector = Path.ChangeExtension(board, ".vec");

        PanelOf(still).GetProperty("text_is_guess").GetBoolean().Should().BeTrue();
        Htm.Run(["show", still, .. Chip]).Out.Should().Contain("\"5206\"  brightness 7 (14/16)  (a guess)");
        Htm.Run(["record", still, "-o", vector, .. Chip]).Exit.Should().Be(0);
        File.ReadAllText(vector).Should().Contain("# The board is a guess");

        PanelOf(still, "--board", "cathode").GetProperty("text_is_guess").GetBoolean().Should().BeFalse();
        Htm.Run(["show", still, "--board", "cathode", .. Chip]).Out.Should().NotContain("guess");
    }

    [Fact]
    public void It_learns_without_being_told_the_part()
    {
        Htm.Run("learn", Clock(), "-o", board).Exit.Should().Be(0);

        PanelOf(Capture("52:06"), "--board", board).GetProperty("text").GetString().Should().Be("52:06");
    }

    [Fact]
    public void A_live_show_gives_no_text_until_it_has_learnt_the_wiring()
    {
        string clock = Capture([.. Scripts.Clock(4, hour: 13, stepsBefore: 5, stepsAfter: 12)]);

        string shown = Htm.Piped(Captures.Fixtures.Pipe.Closed(File.ReadAllBytes(clock)), ["show", "-", .. Chip]).Out;

        shown.Should().Contain("\"13:12\"").And.NotMatchRegex("\"(?!1[23]:?[015][0-9]\")[^\"\n]+\"  b");
    }

    [Fact]
    public void A_golden_vector_of_an_unknown_panel_expects_LEDs_and_catches_a_change()
    {
        string vector = Path.ChangeExtension(board, ".vec");
        string good = Capture("5206");

        Htm.Run(["record", good, "-o", vector, .. Chip]).Out.Should().Contain("wiring unknown");

        File.ReadAllText(vector).Should().Contain("expect leds SEG").And.NotContain("expect text");
        Htm.Run("test", vector, "--capture", good).Exit.Should().Be(0);
        Htm.Run("test", vector, "--capture", Capture("5208")).Exit.Should().Be(1);
    }

    [Theory]
    [InlineData("show")]
    [InlineData("check")]
    public void An_LED_that_the_board_lacks_is_listed(string command)
    {
        string lit = "C0 5B 01 66 00 00 00 00 00 00 00 00 00 00 00";
        string capture = scratch.Write("led.vcd", new Trace().Send("03", "40", lit, "8F").Wait(50_000_000).ToVcd());

        Htm.Run([command, capture, "--board", "cathode", .. Chip]).Out.Should().Contain("\"24\"  brightness 7 (14/16)  lit: SEG9/GRID1");
    }

    [Fact]
    public void The_mower_shows_its_message_and_the_rest_as_LEDs()
    {
        JsonElement panel = Htm.Run("check", Outside.Corpus("captures/tm1668_lx790_E6_dim.sr"), "--chip", "TM1668", "--json").Json
            .GetProperty("panel");

        panel.GetProperty("text").GetString().Should().Be("-E6-");
        panel.GetProperty("unnamed_leds").GetArrayLength().Should().Be(9);
    }

    private static JsonElement PanelOf(string capture, params string[] options) =>
        Htm.Run(["check", capture, "--json", .. Chip, .. options]).Json.GetProperty("panel");

    private Outcome Learn(params string[] args) => Htm.Run(["learn", .. args, "-o", board, .. Chip]);

    private string Clock() => Capture([.. Scripts.Clock(4, hour: 13, stepsBefore: 5, stepsAfter: 5)]);

    private string Capture(params string[] texts) => scratch.Write(
        $"{texts[0].Replace(':', '-')}-{texts.Length}.vcd", ModelPanel.Traffic(ModelPanel.Scrambled.Show(texts, new Random(1))).ToVcd());
}
